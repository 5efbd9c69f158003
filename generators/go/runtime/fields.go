// The fields of DTOs and options, as their struct tags describe them.

package sdk

import (
	"iter"
	"reflect"
	"sync"
)

// field is read from the tag required:"key" or optional:"key", and from nullable:"true".
type field struct {
	index      int
	key        string
	isOptional bool
	isNullable bool
}

var fieldsByType sync.Map

func fieldsOf(goType reflect.Type) []field {
	if known, ok := fieldsByType.Load(goType); ok {
		return known.([]field)
	}
	var fields []field
	for index := range goType.NumField() {
		tag := goType.Field(index).Tag
		key, isOptional := tag.Lookup("optional")
		isTagged := isOptional
		if !isOptional {
			key, isTagged = tag.Lookup("required")
		}
		if isTagged {
			fields = append(fields, field{index, key, isOptional, tag.Get("nullable") != ""})
		}
	}
	fieldsByType.Store(goType, fields)
	return fields
}

// setFields yields what is to be sent of a struct, with the zero Value for null. An optional field is unset while it
// is zero, unless it is a plain value that the server sent in original: there, zero is a value.
func setFields(value reflect.Value, original map[string]any) iter.Seq2[field, reflect.Value] {
	return func(yield func(field, reflect.Value) bool) {
		for _, field := range fieldsOf(value.Type()) {
			item := value.Field(field.index)
			isMissing := item.IsZero() && (isNil(item.Interface()) || field.isOptional && original[field.key] == nil)
			if isMissing && field.isOptional {
				continue
			}
			if isMissing && field.isNullable {
				item = reflect.Value{}
			}
			if !yield(field, item) {
				return
			}
		}
	}
}

// merged makes one struct of several, or nil of none. A field that is set in a later one wins.
func merged[T any](all []*T) *T {
	var result *T
	for _, one := range all {
		if one == nil {
			continue
		}
		if result == nil {
			result = new(T)
		}
		copySetFields(reflect.ValueOf(result).Elem(), reflect.ValueOf(one).Elem())
	}
	return result
}

func copySetFields(target, source reflect.Value) {
	for index := range source.NumField() {
		if item := source.Field(index); !item.IsZero() {
			target.Field(index).Set(item)
		}
	}
}

// asBase copies what a DTO has of one that it extends.
func asBase[Base any](dto any) *Base {
	if isNil(dto) {
		return nil
	}
	base := new(Base)
	copySharedFields(reflect.ValueOf(base).Elem(), reflect.ValueOf(dto).Elem())
	return base
}

// copySharedFields copies each field that both structs have under one key, and that fits.
func copySharedFields(target, source reflect.Value) {
	values := map[string]reflect.Value{}
	for _, field := range fieldsOf(source.Type()) {
		values[field.key] = source.Field(field.index)
	}
	for _, field := range fieldsOf(target.Type()) {
		value, item := values[field.key], target.Field(field.index)
		if value.IsValid() && value.CanConvert(item.Type()) {
			item.Set(value.Convert(item.Type()))
		}
	}
}

// toMap gives the set fields of the struct that dto points to, by their names on the wire.
func toMap(dto any) map[string]any {
	fields := map[string]any{}
	if !isNil(dto) {
		for field, value := range setFields(reflect.ValueOf(dto).Elem(), nil) {
			fields[field.key] = mapItem(value)
		}
	}
	return fields
}

func mapItem(value reflect.Value) any {
	if !value.IsValid() || isNil(value.Interface()) {
		return nil
	}
	if dto, ok := value.Interface().(interface{ ToMap() map[string]any }); ok {
		return dto.ToMap()
	}
	if value.Kind() == reflect.Pointer && !isOpaquePointer(value.Type()) {
		return mapItem(value.Elem())
	}
	return value.Interface()
}

// Ptr gives the address of a copy of value, for an optional field.
func Ptr[T any](value T) *T { return &value }

// StringPtr is [Ptr] for a string.
func StringPtr(value string) *string { return &value }

// BoolPtr is [Ptr] for a bool.
func BoolPtr(value bool) *bool { return &value }

// IntPtr is [Ptr] for an int.
func IntPtr(value int) *int { return &value }

// Float64Ptr is [Ptr] for a float64, which it makes of a whole constant too.
func Float64Ptr(value float64) *float64 { return &value }
