// From Go values to the wire, guided by their Go types. The server checks them against the library's.

package sdk

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"net/url"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

const (
	// The server refuses a frame that is nested too deeply unread, and so could not release its callbacks.
	maxDepth       = 240
	maxSafeInteger = 1<<53 - 1
	dateLayout     = "2006-01-02T15:04:05.000Z"
)

// An object with one of these keys would be taken for something else, so it is wrapped.
var specialKeys = []string{"$handle", "$expr", "$as", "$data", "$error"}

type encoder struct {
	text  []byte
	depth int
	// held keeps the handles and contexts in text from being collected.
	held        []any
	callbackIDs []string
}

func (e *encoder) write(text string) {
	e.text = append(e.text, text...)
}

func (e *encoder) key(name string) {
	if e.text[len(e.text)-1] != '{' {
		e.write(",")
	}
	e.text = append(appendString(e.text, name), ':')
}

// nested writes something between brackets, each of which counts towards the depth.
func (e *encoder) nested(open, close string, body func() error) error {
	e.depth += len(close)
	if e.depth > maxDepth {
		return errors.New("it is nested too deeply, or holds itself")
	}
	e.write(open)
	err := body()
	e.write(close)
	e.depth -= len(close)
	return err
}

func (e *encoder) mark(tag string, body func() error) error {
	return e.nested(string(appendString([]byte(`{"$as":`), tag))+`,"value":`, "}", body)
}

func (e *encoder) markedText(tag, text string) error {
	return e.mark(tag, func() error { return e.string(text) })
}

func (e *encoder) value(value reflect.Value) error {
	if isNull(value) {
		e.write("null")
		return nil
	}
	if value.Kind() == reflect.Interface {
		return e.member(value.Type(), value.Elem())
	}
	if value.Type().NumMethod() > 0 {
		if isSpecial, err := e.special(value.Interface()); isSpecial {
			return err
		}
	}
	return e.byKind(value)
}

// isNull is false for a nil slice or map, which Go treats as an empty one.
func isNull(value reflect.Value) bool {
	kind := value.Kind()
	return !value.IsValid() || (kind == reflect.Pointer || kind == reflect.Interface || kind == reflect.Func) && value.IsNil()
}

// member writes what an interface holds, saying which member of a union it is where that is known.
func (e *encoder) member(declared reflect.Type, value reflect.Value) error {
	if tag := sdkCatalog().memberTag(declared, value.Type()); tag != "" && !isNull(value) {
		return e.mark(tag, func() error { return e.value(value) })
	}
	return e.value(value)
}

func (e *encoder) special(value any) (isSpecial bool, err error) {
	switch value := value.(type) {
	case ObjectHandle:
		return true, e.object(value.target())
	case context.Context:
		e.held = append(e.held, value)
		return true, e.markedText(tokenTag, tokens.idOf(value))
	case time.Time:
		return true, e.markedText("datetime", value.UTC().Format(dateLayout))
	case *time.Time:
		return e.special(*value)
	case *url.URL:
		return true, e.markedText("uri", value.String())
	case time.Duration:
		return true, e.float(float64(value) / float64(time.Millisecond))
	case json.Number:
		return true, e.decimal(value)
	case json.Marshaler:
		return true, e.asJSON(value)
	}
	return false, nil
}

func (e *encoder) byKind(value reflect.Value) error {
	switch kind := value.Kind(); {
	case kind == reflect.String:
		return e.string(value.String())
	case kind == reflect.Bool:
		e.text = strconv.AppendBool(e.text, value.Bool())
		return nil
	case value.CanInt():
		return e.integer(value.Int())
	case value.CanUint():
		return e.integer(int64(min(value.Uint(), math.MaxInt64)))
	case value.CanFloat():
		return e.float(value.Float())
	case kind == reflect.Pointer:
		return e.value(value.Elem())
	case kind == reflect.Slice, kind == reflect.Array:
		return e.nested("[", "]", func() error { return e.items(value) })
	case kind == reflect.Map:
		return e.record(value)
	case kind == reflect.Func:
		id := callbacks.add(value)
		e.callbackIDs = append(e.callbackIDs, id)
		return e.markedText("callback", id)
	case kind == reflect.Struct && sdkCatalog().typeIDs[reflect.PointerTo(value.Type())] != "":
		return e.dto(value, nil)
	default:
		return e.asJSON(value.Interface())
	}
}

func (e *encoder) object(target *object) error {
	if target == nil {
		return errors.New("it holds a handle that was never made")
	}
	if err := target.failure.Load(); err != nil {
		return err
	}
	if parts, ok := target.literal.(expression); ok {
		return e.nested(`{"$expr":`, "}", func() error { return e.record(reflect.ValueOf(parts)) })
	}
	if target.literal != nil {
		return e.value(reflect.ValueOf(target.literal))
	}
	e.held = append(e.held, target)
	e.write(`{"$handle":`)
	e.text = append(appendString(e.text, target.id), '}')
	return nil
}

func (e *encoder) items(slice reflect.Value) error {
	for index := range slice.Len() {
		if index > 0 {
			e.write(",")
		}
		if err := e.value(slice.Index(index)); err != nil {
			return err
		}
	}
	return nil
}

type entry struct {
	key   string
	value reflect.Value
}

// record sorts the keys, because the library can see their order and Go's changes from run to run.
func (e *encoder) record(record reflect.Value) error {
	entries := make([]entry, 0, record.Len())
	for item := record.MapRange(); item.Next(); {
		entries = append(entries, entry{keyText(item.Key()), item.Value()})
	}
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.key, b.key) })
	return e.entries(entries)
}

func keyText(key reflect.Value) string {
	if key.CanFloat() {
		return strconv.FormatFloat(key.Float(), 'f', -1, 64)
	}
	return fmt.Sprint(key.Interface())
}

func (e *encoder) dto(dto reflect.Value, original map[string]any) error {
	var entries []entry
	for field, value := range setFields(dto, original) {
		entries = append(entries, entry{field.key, value})
	}
	return e.entries(entries)
}

func (e *encoder) entries(entries []entry) error {
	open, close := "{", "}"
	if slices.ContainsFunc(entries, func(one entry) bool { return slices.Contains(specialKeys, one.key) }) {
		open, close = `{"$data":{`, "}}"
	}
	return e.nested(open, close, func() error {
		for _, entry := range entries {
			if !utf8.ValidString(entry.key) {
				return errInvalidText
			}
			e.key(entry.key)
			if err := e.value(entry.value); err != nil {
				return err
			}
		}
		return nil
	})
}

// asJSON writes a value of the program's own type as encoding/json would.
func (e *encoder) asJSON(value any) error {
	var plain any
	text, err := json.Marshal(value)
	if err == nil {
		decoder := json.NewDecoder(bytes.NewReader(text))
		decoder.UseNumber()
		err = decoder.Decode(&plain)
	}
	if err != nil {
		return err
	}
	return e.value(reflect.ValueOf(plain))
}

func (e *encoder) integer(number int64) error {
	if number > maxSafeInteger || number < -maxSafeInteger {
		return errors.New("it holds a whole number beyond 2^53 - 1")
	}
	e.text = strconv.AppendInt(e.text, number, 10)
	return nil
}

// decimal refuses a number whose digits a float64 would not keep.
func (e *encoder) decimal(text json.Number) error {
	number, err := text.Float64()
	written, isNumber := new(big.Rat).SetString(text.String())
	if err != nil || !isNumber {
		return errors.New("it holds a json.Number that is no number, or is out of range")
	}
	shortest, _ := new(big.Rat).SetString(strconv.FormatFloat(number, 'g', -1, 64))
	if _, isExact := written.Float64(); !isExact && written.Cmp(shortest) != 0 {
		return errors.New("it holds a number that the library would round; send that as a string")
	}
	return e.float(number)
}

func (e *encoder) float(number float64) error {
	if math.IsNaN(number) || math.IsInf(number, 0) {
		return fmt.Errorf("it holds the number %v", number)
	}
	e.text = strconv.AppendFloat(e.text, number, 'g', -1, 64)
	return nil
}

var errInvalidText = errors.New("it holds text that is not UTF-8")

func (e *encoder) string(text string) error {
	if !utf8.ValidString(text) {
		return errInvalidText
	}
	e.text = appendString(e.text, text)
	return nil
}

func appendString(buffer []byte, text string) []byte {
	const hex = "0123456789abcdef"
	buffer = append(buffer, '"')
	for index := range len(text) {
		switch character := text[index]; {
		case character == '"', character == '\\':
			buffer = append(buffer, '\\', character)
		case character < ' ':
			buffer = append(buffer, '\\', 'u', '0', '0', hex[character>>4], hex[character&15])
		default:
			buffer = append(buffer, character)
		}
	}
	return append(buffer, '"')
}
