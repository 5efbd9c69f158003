// From Go values to the wire, guided by their Go types. The server checks them against the library's.

package sdk

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"net/url"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

const (
	// The server refuses a frame that is nested too deeply unread, and so could not release its callbacks.
	maxDepth   = 240
	dateLayout = "2006-01-02T15:04:05.000Z"
	bytesTag   = "bytes"
	// Fewer bytes than this are not worth a write of their own.
	smallestAttachment = 1024
)

// An object with one of these keys would be taken for something else, so it is wrapped.
var specialKeys = []string{"$handle", "$expr", "$as", "$data", "$error"}

type encoder struct {
	text  []byte
	depth int
	// held keeps the handles and contexts in text from being collected.
	held        []any
	callbackIDs []string
	attached    attachment
	// isUntyped is set inside an any, where the server has no type to read a set or a map by.
	isUntyped bool
	// errorDepth counts the errors that hold the value being written.
	errorDepth int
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
	if value.Kind() == reflect.Func {
		if stream := sdkCatalog().streamMember(declared, value.Type()); stream != nil {
			value = value.Convert(stream)
		}
	}
	tag := sdkCatalog().memberTag(declared, value.Type())
	wasUntyped := e.isUntyped
	e.isUntyped = tag == ""
	defer func() { e.isUntyped = wasUntyped }()
	if tag == "" || isNull(value) || marksItself(value) {
		return e.value(value)
	}
	return e.mark(tag, func() error { return e.value(value) })
}

func marksItself(value reflect.Value) bool {
	switch goType := value.Type(); {
	case value.CanFloat():
		return specialName(value.Float()) != ""
	case goType == bigintType, goType == bytesType, goType == regexpType:
		return true
	default:
		return goType.Implements(errorType)
	}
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
	case *big.Int:
		return true, e.bigint(value)
	case *regexp.Regexp:
		return true, e.regexp(value)
	case json.Number:
		return true, e.decimal(value)
	case json.Marshaler:
		return true, e.asJSON(value)
	case error:
		return true, e.error(value)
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
		return e.unsigned(value.Uint())
	case value.CanFloat():
		return e.float(value.Float())
	case kind == reflect.Pointer:
		return e.value(value.Elem())
	case value.Type() == bytesType && !e.writesPlainJSON():
		return e.bytes(value.Bytes())
	case kind == reflect.Slice, kind == reflect.Array:
		return e.list(value.Len(), value.Index)
	case kind == reflect.Map:
		return e.keyed(value)
	case isStream(value.Type()):
		return e.stream(value)
	case kind == reflect.Func:
		return e.markedText("callback", e.lend(value))
	case value.Type() == batchType:
		return e.batch(value.Interface().(batch))
	case isTuple(value.Type()):
		return e.list(value.NumField(), value.Field)
	case kind == reflect.Struct && sdkCatalog().typeIDs[reflect.PointerTo(value.Type())] != "":
		return e.dto(value, nil)
	default:
		return e.asJSON(value.Interface())
	}
}

// writesPlainJSON is true inside an any of a tagged library, which expects bytes as an array and a set as an object.
func (e *encoder) writesPlainJSON() bool {
	return e.isUntyped && !sdkCatalog().exportsAll
}

// lend keeps a callback or an error until the server releases it, and gives its id.
func (e *encoder) lend(value reflect.Value) string {
	id := callbacks.add(value)
	e.callbackIDs = append(e.callbackIDs, id)
	return id
}

func (e *encoder) bytes(data []byte) error {
	if len(data) < smallestAttachment {
		return e.markedText(bytesTag, base64.StdEncoding.EncodeToString(data))
	}
	return e.mark(bytesTag, func() error {
		e.text = fmt.Appendf(e.text, "[%d,%d]", e.attached.length, len(data))
		e.attached.add(data)
		return nil
	})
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
	if literal := reflect.ValueOf(target.literal); literal.Kind() == reflect.Map {
		return e.record(literal)
	} else if literal.IsValid() {
		return e.value(literal)
	}
	e.held = append(e.held, target)
	e.write(`{"$handle":`)
	e.text = append(appendString(e.text, target.id), '}')
	return nil
}

func (e *encoder) list(length int, item func(index int) reflect.Value) error {
	return e.nested("[", "]", func() error {
		for index := range length {
			e.comma()
			if err := e.value(item(index)); err != nil {
				return err
			}
		}
		return nil
	})
}

// comma comes before each item of an array, and writes nothing before the first.
func (e *encoder) comma() {
	if e.text[len(e.text)-1] != '[' {
		e.write(",")
	}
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
	wasUntyped := e.isUntyped
	e.isUntyped = false
	defer func() { e.isUntyped = wasUntyped }()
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
