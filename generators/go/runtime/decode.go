// From adopted wire values to Go values, guided by the Go type that is wanted.

package sdk

import (
	"fmt"
	"math"
	"math/big"
	"net/url"
	"reflect"
	"regexp"
	"time"
)

var (
	errorType       = reflect.TypeFor[error]()
	timeType        = reflect.TypeFor[time.Time]()
	durationType    = reflect.TypeFor[time.Duration]()
	urlType         = reflect.TypeFor[*url.URL]()
	bigintType      = reflect.TypeFor[*big.Int]()
	bytesType       = reflect.TypeFor[[]byte]()
	regexpType      = reflect.TypeFor[*regexp.Regexp]()
	tokenType       = reflect.TypeFor[*CancellationToken]()
	handleInterface = reflect.TypeFor[ObjectHandle]()
)

// isOpaquePointer is true where the pointer is the value, rather than a way to make one optional.
func isOpaquePointer(goType reflect.Type) bool {
	switch goType {
	case urlType, tokenType, bigintType, regexpType:
		return true
	}
	return goType.Implements(handleInterface) || goType.Implements(errorType)
}

// decode leaves the target zero for null.
func decode(wire any, target reflect.Value) error {
	switch {
	case wire == nil:
		return nil
	case target.Kind() == reflect.Interface && target.NumMethod() == 0:
		return decodeAny(wire, target)
	case target.Kind() == reflect.Pointer && !isOpaquePointer(target.Type()):
		target.Set(reflect.New(target.Type().Elem()))
		return decode(wire, target.Elem())
	}
	switch wire := wire.(type) {
	case marked:
		return decode(wire.value, target)
	case reference:
		return decodeHandle(wire, target)
	case *wireError:
		return wire.decode(target)
	case pattern:
		return wire.decode(target)
	case string:
		return decodeText(wire, target)
	case float64:
		return decodeNumber(wire, target)
	case []any:
		return decodeItems(wire, target)
	case map[string]any:
		if target.Kind() == reflect.Struct {
			return decodeDTO(wire, target)
		}
		if target.Type().Implements(errorType) {
			// Its mark names a class that the SDK does not know.
			return newWireError(wire).decode(target)
		}
		return decodeRecord(wire, target)
	default:
		return assign(wire, target)
	}
}

func assign(value any, target reflect.Value) error {
	if !reflect.TypeOf(value).AssignableTo(target.Type()) {
		return fmt.Errorf("has a %T where the SDK, which may be out of date, expects %s", value, target.Type())
	}
	target.Set(reflect.ValueOf(value))
	return nil
}

// decodeAny gives a union's member its own type, and anything else the types that encoding/json would.
func decodeAny(wire any, target reflect.Value) error {
	goType := reflect.TypeOf(wire)
	switch wire := wire.(type) {
	case reference:
		return decodeHandle(wire, target)
	case *wireError:
		goType = errorType
	case pattern:
		goType = regexpType
	case marked:
		if goType = sdkCatalog().memberType(target.Type(), wire.tag); goType == nil {
			return decode(wire.value, target)
		}
	}
	value := reflect.New(goType).Elem()
	err := decode(wire, value)
	target.Set(value)
	return err
}

// decodeHandle prefers the object's own type, so that a type assertion finds it.
func decodeHandle(wire reference, target reflect.Value) error {
	goType := target.Type()
	if isStream(goType) {
		target.Set(libraryStream(wire.object, goType))
		return nil
	}
	if goType.Kind() == reflect.Func {
		target.Set(libraryFunction(wire.object, goType))
		return nil
	}
	if own := sdkCatalog().handles[wire.typeID]; own != nil {
		if handle := reflect.ValueOf(own.wrap(wire.object)); handle.Type().AssignableTo(goType) {
			target.Set(handle)
			return nil
		}
	}
	if declared := sdkCatalog().handleOfGoType(goType); declared != nil {
		return assign(declared.wrap(wire.object), target)
	}
	if goType.Implements(reflect.TypeFor[collection]()) {
		target.Set(reflect.New(goType.Elem()))
		target.Interface().(collection).bind(wire.object)
		return nil
	}
	return assign(wire.object, target)
}

func decodeText(text string, target reflect.Value) error {
	var parsed any = text
	var err error
	switch {
	case target.Kind() == reflect.String:
		target.SetString(text)
		return nil
	case target.Type() == timeType:
		parsed, err = time.Parse(time.RFC3339, text)
	case target.Type() == urlType:
		parsed, err = url.Parse(text)
	}
	if err != nil {
		return fmt.Errorf("has a value that Go cannot read: %w", err)
	}
	return assign(parsed, target)
}

func decodeNumber(number float64, target reflect.Value) error {
	if !target.CanInt() {
		return assign(number, target)
	}
	whole := number
	if target.Type() == durationType {
		whole = math.Round(number * float64(time.Millisecond))
	}
	if whole != math.Trunc(whole) || math.Abs(whole) >= math.MaxInt64 || target.OverflowInt(int64(whole)) {
		return fmt.Errorf("has the number %v, which does not fit %s", number, target.Type())
	}
	target.SetInt(int64(whole))
	return nil
}

func decodeItems(items []any, target reflect.Value) error {
	switch target.Kind() {
	case reflect.Slice:
		return decodeSlice(items, target)
	case reflect.Struct:
		return decodeTuple(items, target)
	case reflect.Map:
		return decodeKeyed(items, target)
	default:
		return assign(items, target)
	}
}

func decodeTuple(items []any, target reflect.Value) error {
	if !isTuple(target.Type()) {
		return assign(items, target)
	}
	for index := range target.NumField() {
		if err := decode(itemOf(items, index), target.Field(index)); err != nil {
			return err
		}
	}
	return nil
}

func decodeSlice(items []any, target reflect.Value) error {
	target.Set(reflect.MakeSlice(target.Type(), len(items), len(items)))
	for index, item := range items {
		if err := decode(item, target.Index(index)); err != nil {
			return err
		}
	}
	return nil
}

func decodeRecord(record map[string]any, target reflect.Value) error {
	if target.Kind() != reflect.Map || !reflect.TypeFor[string]().ConvertibleTo(target.Type().Key()) {
		return assign(record, target)
	}
	target.Set(reflect.MakeMapWithSize(target.Type(), len(record)))
	for key, item := range record {
		value := reflect.New(target.Type().Elem()).Elem()
		if err := decode(item, value); err != nil {
			return err
		}
		target.SetMapIndex(reflect.ValueOf(key).Convert(target.Type().Key()), value)
	}
	return nil
}

func decodeDTO(record map[string]any, target reflect.Value) error {
	for _, field := range fieldsOf(target.Type()) {
		item, isPresent := record[field.key]
		value := target.Field(field.index)
		if isPresent && item == nil && field.isOptional && field.isNullable {
			// Such a field points to a nil for null, which tells that from unset.
			value.Set(reflect.New(value.Type().Elem()))
		} else if err := decode(item, value); err != nil {
			return err
		}
	}
	return nil
}
