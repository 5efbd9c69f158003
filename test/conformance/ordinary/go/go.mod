module driver

go 1.23

require sdk/ordinary v0.0.0

replace sdk/ordinary => ./sdk
