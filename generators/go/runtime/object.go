// What stands behind every handle.

package sdk

import (
	"cmp"
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"sync/atomic"
)

// ObjectHandle refers to an object that lives in the library. Every handle type includes it.
type ObjectHandle interface {
	// Err gives the error of the call that failed to make or to change this handle, or nil.
	// Calls on a handle that has an error do nothing and pass it on.
	Err() error

	target() *object
}

type object struct {
	id      string
	failure atomic.Pointer[CapabilityError]
	// literal is sent in place of an id, for a list, dictionary or expression that was made here.
	literal any

	// The rest is guarded by the handle table.
	typeIDs       []string
	timesReceived int
	wasRevived    bool
}

func failedObject(err *CapabilityError) *object {
	failed := &object{}
	failed.failure.Store(err)
	return failed
}

// Err gives the error of the call that failed to make or to change this handle, or nil.
func (o *object) Err() error {
	if o == nil {
		return nil
	}
	err := o.failure.Load()
	if err != nil {
		unseen.remove(err)
	}
	return asError(err)
}

func (o *object) target() *object { return o }

// String describes the handle for debugging. The server refuses text that holds the last word, since a program
// that formats a handle means its value.
func (o *object) String() string {
	if o == nil {
		return "<nil>"
	}
	name := "Handle"
	if typeIDs := handles.typesOf(o); len(typeIDs) > 0 {
		name = typeIDs[0][strings.LastIndexAny(typeIDs[0], "./")+1:]
	}
	return fmt.Sprintf("<%s %s polyhost-go-handle>", name, cmp.Or(o.id, "-"))
}

// Format serves every verb, and a handle whose library has a method named String.
func (o *object) Format(state fmt.State, _ rune) { fmt.Fprint(state, o.String()) }

// formatText prints a handle that has a text of its own as a string is printed.
func formatText(state fmt.State, verb rune, text string) {
	fmt.Fprintf(state, fmt.FormatString(state, verb), text)
}

// MarshalJSON keeps a handle from turning into an empty object unseen.
func (o *object) MarshalJSON() ([]byte, error) { return json.Marshal(o.String()) }

// Cast gives a handle as another type, if its object is of that type.
//
// Unlike a type assertion, it also works between types whose chainable methods have different results.
func Cast[T ObjectHandle](handle ObjectHandle) (T, bool) {
	var none T
	if isNil(handle) {
		return none, false
	}
	if same, ok := handle.(T); ok {
		return same, true
	}
	wanted := sdkCatalog().handleOfGoType(reflect.TypeFor[T]())
	if wanted == nil {
		return none, false
	}
	for _, typeID := range handles.typesOf(handle.target()) {
		if sdkCatalog().isA(typeID, wanted.id) {
			return wanted.wrap(handle.target()).(T), true
		}
	}
	return none, false
}

// SameObject reports whether two handles refer to one object. Handles of one type can also be compared with ==.
func SameObject(a, b ObjectHandle) bool {
	return !isNil(a) && !isNil(b) && a.target() == b.target()
}

func isNil(value any) bool {
	switch reflected := reflect.ValueOf(value); reflected.Kind() {
	case reflect.Invalid:
		return true
	case reflect.Pointer, reflect.Slice, reflect.Map, reflect.Func:
		return reflected.IsNil()
	default:
		return false
	}
}
