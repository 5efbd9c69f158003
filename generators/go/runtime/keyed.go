// Copies of sets and maps, and tuples.

package sdk

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
)

// The marks of a set and a map inside an any.
const (
	anySetTag = "Set<any>"
	anyMapTag = "Map<any,any>"
)

var (
	anySetType     = reflect.TypeFor[map[any]struct{}]()
	anyMapType     = reflect.TypeFor[map[any]any]()
	tupleInterface = reflect.TypeFor[interface{ tuple() }]()
)

// MapEntry is an entry of a map whose keys Go cannot compare. Such a map is a slice of these.
type MapEntry[K, V any] struct {
	Key   K
	Value V
}

func (MapEntry[K, V]) tuple() {}

// isTuple is true for a struct that travels as an array of its fields.
func isTuple(goType reflect.Type) bool {
	return goType.Kind() == reflect.Struct && goType.Implements(tupleInterface)
}

func isSet(mapType reflect.Type) bool {
	return mapType.Elem() == anySetType.Elem()
}

// keyed writes a Go map as a set, a record or a list of pairs.
func (e *encoder) keyed(value reflect.Value) error {
	tag, write := anyMapTag, func() error { return e.pairs(sortedPairs(value)) }
	if isSet(value.Type()) && !e.writesPlainJSON() {
		pairs := sortedPairs(value)
		tag, write = anySetTag, func() error { return e.list(len(pairs), func(i int) reflect.Value { return pairs[i][0] }) }
	} else if e.isRecord(value) {
		return e.record(value)
	}
	if e.isUntyped {
		return e.mark(tag, write)
	}
	return write()
}

// isRecord follows encoding/json inside an any, where a map[int]string is an object too.
func (e *encoder) isRecord(value reflect.Value) bool {
	key := value.Type().Key()
	if !e.isUntyped {
		return key == reflect.TypeFor[string]()
	}
	isNotText := func(key reflect.Value) bool { return key.Elem().Kind() != reflect.String }
	return key.Kind() != reflect.Interface || !slices.ContainsFunc(value.MapKeys(), isNotText)
}

func (e *encoder) pairs(pairs [][2]reflect.Value) error {
	return e.nested("[", "]", func() error {
		for _, pair := range pairs {
			e.comma()
			if err := e.list(len(pair), func(index int) reflect.Value { return pair[index] }); err != nil {
				return err
			}
		}
		return nil
	})
}

// sortedPairs gives a steady order, because the library can see it and Go's changes from run to run.
func sortedPairs(value reflect.Value) [][2]reflect.Value {
	pairs := make([][2]reflect.Value, 0, value.Len())
	for item := value.MapRange(); item.Next(); {
		pairs = append(pairs, [2]reflect.Value{item.Key(), item.Value()})
	}
	slices.SortFunc(pairs, func(a, b [2]reflect.Value) int { return compareKeys(a[0], b[0]) })
	return pairs
}

func compareKeys(a, b reflect.Value) int {
	if a.Kind() == reflect.Interface {
		a, b = a.Elem(), b.Elem()
	}
	switch {
	case a.Kind() != b.Kind() || !a.IsValid():
		return cmp.Compare(a.Kind(), b.Kind())
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	default:
		return cmp.Compare(keyOrder(a), keyOrder(b))
	}
}

// keyOrder does not print a handle, since that may make a call.
func keyOrder(key reflect.Value) string {
	if handle, ok := key.Interface().(ObjectHandle); ok && !isNil(handle) && handle.target() != nil {
		return handle.target().id
	}
	return fmt.Sprint(key.Interface())
}

// decodeKeyed reads the elements of a set, or the pairs of a map, into a Go map.
func decodeKeyed(items []any, target reflect.Value) error {
	goType := target.Type()
	target.Set(reflect.MakeMapWithSize(goType, len(items)))
	for _, item := range items {
		wireKey, wireValue := item, any(nil)
		if !isSet(goType) {
			wireKey, wireValue = itemOf(item, 0), itemOf(item, 1)
		}
		key, value := reflect.New(goType.Key()).Elem(), reflect.New(goType.Elem()).Elem()
		if err := cmp.Or(decode(wireKey, key), decode(wireValue, value)); err != nil {
			return err
		}
		if !key.Comparable() {
			return fmt.Errorf("has a set or a map with a %T for a key, which Go cannot compare", key.Interface())
		}
		target.SetMapIndex(key, value)
	}
	return nil
}
