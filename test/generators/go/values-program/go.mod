module program

go 1.23

require sdk/library v0.0.0

replace sdk/library => ./sdk
