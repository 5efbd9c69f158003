// What the runtime has to know of the generated types.

package sdk

import (
	"reflect"
	"slices"
	"sync"
)

type catalog struct {
	// libraries is what to pass to "polyhost serve".
	libraries []string
	// exportsAll is set for a library that is taken whole, without tags.
	exportsAll bool
	typeIDs    map[reflect.Type]string
	handles    map[string]*handleType
	errors     map[string]*errorClass
	unions     map[reflect.Type][]unionMember
	// members serves where a union is declared as a plain any.
	members map[string]reflect.Type
}

type handleType struct {
	id        string
	ancestors []string
	wrap      func(*object) ObjectHandle
}

type unionMember struct {
	tag    string
	goType reflect.Type
}

// describeSDK is set by the generated code, and runs at the first call rather than at import.
var describeSDK = func(*catalog) {}

var sdkCatalog = sync.OnceValue(func() *catalog {
	c := &catalog{
		typeIDs: map[reflect.Type]string{},
		handles: map[string]*handleType{},
		errors:  map[string]*errorClass{},
		unions:  map[reflect.Type][]unionMember{},
		members: map[string]reflect.Type{"datetime": timeType, "uri": urlType, anySetTag: anySetType, anyMapTag: anyMapType},
	}
	describeSDK(c)
	return c
})

func addType[T any](c *catalog, id string) {
	c.typeIDs[reflect.TypeFor[T]()] = id
}

func (c *catalog) addHandle(id string, wrap func(*object) ObjectHandle, ancestors ...string) {
	c.handles[id] = &handleType{id, ancestors, wrap}
}

// addError takes a pointer type.
func addError[T error](c *catalog, id, name string, ancestors ...string) {
	addType[T](c, id)
	c.errors[id] = &errorClass{id, name, ancestors, reflect.TypeFor[T]()}
}

func addMember[Union, Member any](c *catalog, tag string) {
	union, member := reflect.TypeFor[Union](), reflect.TypeFor[Member]()
	c.unions[union] = append(c.unions[union], unionMember{tag, member})
	if c.members[tag] == nil {
		c.members[tag] = member
	}
}

func (c *catalog) handleOfGoType(goType reflect.Type) *handleType {
	return c.handles[c.typeIDs[goType]]
}

func (c *catalog) errorOfGoType(goType reflect.Type) *errorClass {
	return c.errors[c.typeIDs[goType]]
}

func (c *catalog) isA(id, wanted string) bool {
	known := c.handles[id]
	return known != nil && (id == wanted || slices.Contains(known.ancestors, wanted))
}

// memberType gives the Go type of a union's member, or nil.
func (c *catalog) memberType(union reflect.Type, tag string) reflect.Type {
	for _, member := range c.unions[union] {
		if member.tag == tag {
			return member.goType
		}
	}
	return c.members[tag]
}

// streamMember gives the stream among a union's members that a function converts to, or nil.
func (c *catalog) streamMember(union, function reflect.Type) reflect.Type {
	var found reflect.Type
	for _, member := range c.unions[union] {
		if isStream(member.goType) && function.ConvertibleTo(member.goType) && found != function {
			found = member.goType
		}
	}
	return found
}

// memberTag says which member of a union a value is, or "" to leave the choice to the server.
func (c *catalog) memberTag(union, value reflect.Type) string {
	tag := ""
	for _, member := range c.unions[union] {
		if member.goType == value {
			if tag != "" {
				return ""
			}
			tag = member.tag
		}
	}
	if tag == "" && !value.Implements(handleInterface) {
		return c.typeIDs[value]
	}
	return tag
}
