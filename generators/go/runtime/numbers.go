// Numbers, which cross exactly or not at all.

package sdk

import (
	"encoding/json"
	"errors"
	"math"
	"math/big"
	"strconv"
)

const (
	numberTag      = "number"
	bigintTag      = "bigint"
	maxSafeInteger = 1<<53 - 1
)

// specialNumbers are those that JSON lacks, by their names on the wire.
var specialNumbers = map[string]float64{
	"NaN":       math.NaN(),
	"Infinity":  math.Inf(1),
	"-Infinity": math.Inf(-1),
	"-0":        math.Copysign(0, -1),
}

// specialName gives "" for a number that JSON has.
func specialName(number float64) string {
	switch {
	case math.IsNaN(number):
		return "NaN"
	case math.IsInf(number, 1):
		return "Infinity"
	case math.IsInf(number, -1):
		return "-Infinity"
	case number == 0 && math.Signbit(number):
		return "-0"
	}
	return ""
}

func (e *encoder) float(number float64) error {
	if name := specialName(number); name != "" {
		return e.markedText(numberTag, name)
	}
	e.text = strconv.AppendFloat(e.text, number, 'g', -1, 64)
	return nil
}

// integer sends a bigint where a JavaScript number would round. The server refuses that where it wants a number.
func (e *encoder) integer(number int64) error {
	if number > maxSafeInteger || number < -maxSafeInteger {
		return e.bigint(big.NewInt(number))
	}
	e.text = strconv.AppendInt(e.text, number, 10)
	return nil
}

func (e *encoder) unsigned(number uint64) error {
	if number > maxSafeInteger {
		return e.bigint(new(big.Int).SetUint64(number))
	}
	return e.integer(int64(number))
}

func (e *encoder) bigint(number *big.Int) error {
	return e.markedText(bigintTag, number.String())
}

// decimal sends a bigint for a whole number whose digits a float64 would not keep, and refuses such a fraction.
func (e *encoder) decimal(text json.Number) error {
	number, err := text.Float64()
	written, isNumber := new(big.Rat).SetString(text.String())
	if err != nil || !isNumber {
		return errors.New("it holds a json.Number that is no number, or is out of range")
	}
	shortest, _ := new(big.Rat).SetString(strconv.FormatFloat(number, 'g', -1, 64))
	if _, isExact := written.Float64(); isExact || written.Cmp(shortest) == 0 {
		return e.float(number)
	}
	if written.IsInt() {
		return e.bigint(written.Num())
	}
	return errors.New("it holds a number that the library would round; send that as a string")
}
