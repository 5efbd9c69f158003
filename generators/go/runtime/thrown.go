// Errors that cross, thrown or as values: the library's in Go, and the program's in the library.

package sdk

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

const (
	errorTag = "error"
	// The server ends a chain of causes here too.
	maxCauses = 16
)

// LibraryError is an error of the library's, of any class. [errors.As] finds it in a call that failed by throwing.
type LibraryError struct {
	// Name is the error's own name, such as "TypeError".
	Name    string
	Message string
	// Cause is an error or any other value, or nil.
	Cause any
	// Errors are those of an AggregateError.
	Errors []any
	// Fields are the error's other properties, such as "code".
	Fields map[string]any
}

// Error gives the message, or the name if there is none.
func (e *LibraryError) Error() string { return cmp.Or(e.Message, e.Name) }

// Unwrap gives the cause and an AggregateError's errors, as far as they are errors.
func (e *LibraryError) Unwrap() []error { return causesOf(e.Cause, e.Errors...) }

func causesOf(cause any, others ...any) []error {
	var causes []error
	for _, value := range append([]any{cause}, others...) {
		if err, ok := value.(error); ok {
			causes = append(causes, err)
		}
	}
	return causes
}

// errorClass describes a generated error type: a struct with Name, Message, Cause, tagged fields and an origin.
type errorClass struct {
	id        string
	name      string
	ancestors []string
	goType    reflect.Type
}

func (c *errorClass) extends(other *errorClass) bool {
	return c != nil && (c == other || slices.Contains(c.ancestors, other.id))
}

// origin is embedded in each generated error type. It is empty in an error that the program made.
type origin struct{ wire *wireError }

func (o *origin) errorOrigin() *origin { return o }

type classedError interface {
	error
	errorOrigin() *origin
}

// causes serves the Unwrap method of each generated error type.
func (o *origin) causes(cause any) []error {
	if o.wire == nil {
		return causesOf(cause)
	}
	return causesOf(cause, o.wire.general().Errors...)
}

// wireError is the description of an error as it arrived.
type wireError struct {
	description map[string]any
	// own is the program's error that it stands for, if any.
	own error
}

// newWireError must run before the next message is read, which may release the program's error.
func newWireError(wire any) *wireError {
	description, _ := wire.(map[string]any)
	received := &wireError{description: description}
	if lent := callbacks.find(textOf(description["ref"])); lent.IsValid() {
		received.own, _ = lent.Interface().(error)
	}
	return received
}

func (w *wireError) class() *errorClass {
	return sdkCatalog().errors[textOf(w.description["type"])]
}

// asError gives the error as its most derived type.
func (w *wireError) asError() error {
	if w.own != nil {
		return w.own
	}
	if class := w.class(); class != nil {
		return w.asClass(class)
	}
	return w.general()
}

// read leaves out a part that Go cannot hold, since the rest of an error is worth more than a failure to read it.
func (w *wireError) read(key string, target any) {
	_ = decode(w.description[key], reflect.ValueOf(target).Elem())
}

func (w *wireError) general() *LibraryError {
	err := &LibraryError{Name: textOf(w.description["name"]), Message: textOf(w.description["message"])}
	w.read("cause", &err.Cause)
	w.read("errors", &err.Errors)
	w.read("fields", &err.Fields)
	return err
}

func (w *wireError) asClass(class *errorClass) classedError {
	general := &LibraryError{Name: textOf(w.description["name"]), Message: textOf(w.description["message"])}
	w.read("cause", &general.Cause)
	err := class.make(general)
	err.errorOrigin().wire = w
	w.read("fields", err)
	return err
}

// make gives a new error of the class, with what all errors have.
func (c *errorClass) make(general *LibraryError) classedError {
	made := reflect.New(c.goType.Elem())
	for _, name := range generalFields {
		made.Elem().FieldByName(name).Set(reflect.ValueOf(general).Elem().FieldByName(name))
	}
	return made.Interface().(classedError)
}

var generalFields = []string{"Name", "Message", "Cause"}

// generalOf gives what an error of a generated type has in common with all others.
func generalOf(err classedError) *LibraryError {
	general := &LibraryError{}
	if wire := err.errorOrigin().wire; wire != nil {
		general = wire.general()
	}
	for _, name := range generalFields {
		reflect.ValueOf(general).Elem().FieldByName(name).Set(reflect.Indirect(reflect.ValueOf(err)).FieldByName(name))
	}
	return general
}

func (w *wireError) decode(target reflect.Value) error {
	err := w.asError()
	declared := sdkCatalog().errorOfGoType(target.Type())
	if declared != nil && reflect.TypeOf(err) != declared.goType {
		err = w.asClass(declared)
	}
	return assign(err, target)
}

// errorAs serves the As method of each generated error type, so that errors.As follows the library's inheritance.
func errorAs(err classedError, target any) bool {
	if general, ok := target.(**LibraryError); ok {
		*general = generalOf(err)
		return true
	}
	wanted := sdkCatalog().errorOfGoType(reflect.TypeOf(target).Elem())
	var converted classedError
	switch wire := err.errorOrigin().wire; {
	case wanted == nil:
		return false
	case wire != nil && wire.class().extends(wanted):
		converted = wire.asClass(wanted)
	case sdkCatalog().errorOfGoType(reflect.TypeOf(err)).extends(wanted):
		converted = wanted.make(generalOf(err))
		copySharedFields(reflect.ValueOf(converted).Elem(), reflect.ValueOf(err).Elem())
	default:
		return false
	}
	reflect.ValueOf(target).Elem().Set(reflect.ValueOf(converted))
	return true
}

// outgoingError is what the library is told of an error.
type outgoingError struct {
	LibraryError
	class *errorClass
	// fields points to a struct of the class.
	fields reflect.Value
}

func outgoingOf(err error) outgoingError {
	// A failed call that a callback passes on is thrown again as what the library threw.
	if failure, ok := err.(*CapabilityError); ok && failure.thrown != nil {
		thrown := outgoingOf(failure.thrown)
		if thrown.class == nil {
			// With no class to tell it by, the failure's own text says more: it has the call and the line.
			thrown.Message = failure.Error()
		}
		return thrown
	}
	if general, ok := err.(*LibraryError); ok {
		return outgoingError{LibraryError: *general}
	}
	if class := sdkCatalog().errorOfGoType(reflect.TypeOf(err)); class != nil {
		return outgoingOfClass(err.(classedError), class)
	}
	general := LibraryError{Message: err.Error()}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		general.Name = "AggregateError"
		for _, one := range joined.Unwrap() {
			general.Errors = append(general.Errors, one)
		}
	} else if cause := errors.Unwrap(err); cause != nil {
		general.Cause = cause
	}
	return outgoingError{LibraryError: general}
}

// outgoingOfClass keeps the class of an error that arrived where only its base was declared.
func outgoingOfClass(err classedError, class *errorClass) outgoingError {
	fields := reflect.ValueOf(err)
	if wire := err.errorOrigin().wire; wire != nil && wire.class() != class && wire.class().extends(class) {
		class = wire.class()
		fields = reflect.ValueOf(wire.asClass(class))
		copySharedFields(fields.Elem(), reflect.ValueOf(err).Elem())
	}
	general := generalOf(err)
	general.Name = cmp.Or(general.Name, class.name)
	return outgoingError{*general, class, fields}
}

func (e *encoder) error(err error) error {
	tag := errorTag
	if class := outgoingOf(err).class; class != nil && !e.isUntyped {
		tag = class.id
	}
	return e.mark(tag, func() error { return e.description(err) })
}

func (e *encoder) description(err error) error {
	if isNil(err) {
		return fmt.Errorf("it holds a nil %T as an error", err)
	}
	sent := outgoingOf(err)
	parts := []entry{
		{"name", reflect.ValueOf(cmp.Or(sent.Name, "Error"))},
		{"message", reflect.ValueOf(strings.ToValidUTF8(sent.Message, "\uFFFD"))},
		{"ref", reflect.ValueOf(e.lend(reflect.ValueOf(err)))},
	}
	if sent.Cause != nil && e.errorDepth < maxCauses {
		parts = append(parts, entry{"cause", reflect.ValueOf(&sent.Cause).Elem()})
	}
	if sent.Errors != nil && e.errorDepth < maxCauses {
		parts = append(parts, entry{"errors", reflect.ValueOf(sent.Errors)})
	}
	if sent.class != nil {
		parts = append(parts, entry{"type", reflect.ValueOf(sent.class.id)}, entry{"fields", sent.fields.Elem()})
	} else if len(sent.Fields) > 0 {
		parts = append(parts, entry{"fields", reflect.ValueOf(sent.Fields)})
	}
	e.errorDepth++
	defer func() { e.errorDepth-- }()
	return e.entries(parts)
}
