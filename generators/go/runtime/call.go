// One call of a capability: its arguments, and the forms that its result can take.

package sdk

import (
	"context"
	"errors"
	"reflect"
	"runtime"
	"sync"
)

type call struct {
	encoder
	capability string
	receiver   *object
	// failure keeps the call from being sent.
	failure    *CapabilityError
	isConstant bool
}

// constants holds the result of each constant that has been fetched, as it arrived, so that each use gets a copy.
var constants sync.Map

func newCall(capability string) *call {
	c := &call{capability: capability}
	c.text = append(appendString(append(make([]byte, 0, 192), '['), capability), ",{"...)
	return c
}

func (c *call) on(name string, receiver ObjectHandle) *call {
	c.receiver = receiver.target()
	return c.arg(name, c.receiver)
}

// arg adds an argument. A union or an any is passed by its address, which keeps its declared type.
func (c *call) arg(name string, value any) *call {
	return c.reflectedArg(name, reflect.ValueOf(value))
}

// argUnlessNil leaves out an argument that is nil, so that it takes its default.
func (c *call) argUnlessNil(name string, value any) *call {
	if isNil(value) {
		return c
	}
	return c.arg(name, value)
}

// optionalArg leaves out an argument that is nil. It is given its address, which keeps a union's declared type.
func (c *call) optionalArg(name string, address any) *call {
	if reflect.ValueOf(address).Elem().IsZero() {
		return c
	}
	return c.arg(name, address)
}

// nullableArg sends a nil slice or map as null, rather than as an empty one.
func (c *call) nullableArg(name string, value any) *call {
	if isNil(value) {
		return c.arg(name, nil)
	}
	return c.arg(name, value)
}

// options adds an argument for each field that is set in a struct, which may be nil.
func (c *call) options(options any) *call {
	if !isNil(options) {
		for field, value := range setFields(reflect.ValueOf(options).Elem(), nil) {
			c.reflectedArg(field.key, value)
		}
	}
	return c
}

func (c *call) reflectedArg(name string, value reflect.Value) *call {
	if c.failure != nil {
		return c
	}
	c.key(name)
	if err := c.value(value); err != nil && !errors.As(err, &c.failure) {
		c.failure = newProblem(CodeInvalidArgument, "Argument '%s' cannot be sent: %v.", name, err).at(c.capability)
		c.failure.cause = err
	}
	return c
}

// checkpoint fails the call if an earlier one failed and the program never asked.
func (c *call) checkpoint() *call {
	if earlier := unseen.takeFirst(); earlier != nil {
		c.failure = earlier
	}
	return c
}

// once marks the getter of a constant, which is called only until it has given a result.
func (c *call) once() *call {
	c.isConstant = true
	return c
}

func (c *call) send() (any, *CapabilityError) {
	if !c.isConstant {
		return c.invoke()
	}
	if known, ok := constants.Load(c.capability); ok {
		return known, nil
	}
	result, err := c.invoke()
	if err == nil {
		constants.Store(c.capability, result)
	}
	return result, err
}

func (c *call) invoke() (any, *CapabilityError) {
	if c.failure != nil {
		callbacks.remove(c.callbackIDs)
		return nil, c.failure
	}
	answer := server.request("invokeCapability", append(c.text, "}]"...), c.attached)
	// The handles and contexts in the frame must not be released before it is written.
	runtime.KeepAlive(c)
	if answer.problem == nil {
		return answer.result, nil
	}
	err := answer.problem.at(c.capability)
	if answer.thrown != nil {
		err.thrown = answer.thrown.asError()
	}
	for _, held := range c.held {
		if ctx, ok := held.(context.Context); ok && ctx.Err() != nil && err.code == CodeCancelled {
			err.cause = ctx.Err()
		}
	}
	return nil, err
}

// into makes the call and stores its result, unless target is the zero Value.
func (c *call) into(target reflect.Value) *CapabilityError {
	result, failure := c.send()
	if failure != nil || !target.IsValid() {
		return failure
	}
	if err := decode(result, target); err != nil {
		return newProblem(CodeProtocolError, "The result %v.", err).at(c.capability)
	}
	return nil
}

// run makes a call that has no result.
func (c *call) run() error {
	return asError(c.into(reflect.Value{}))
}

func valueOf[T any](c *call) (T, error) {
	var value T
	err := c.into(reflect.ValueOf(&value).Elem())
	return value, asError(err)
}

// toString makes the call behind a String method, which has no other way to report a failure than its text.
func (c *call) toString() string {
	text, err := valueOf[string](c)
	if err != nil {
		return "<" + err.Error() + ">"
	}
	return text
}

// handleOf makes a call whose result is a handle, which carries the error if there is one.
func handleOf[T ObjectHandle](c *call) T {
	var handle T
	c.intoHandle(reflect.ValueOf(&handle).Elem())
	return handle
}

func (c *call) intoHandle(target reflect.Value) {
	err := c.into(target)
	if err != nil {
		c.noteUnseen(err)
	} else if target.IsNil() {
		err = newProblem(CodeHandleNotFound, "'%s' gave no object.", c.capability).at(c.capability)
	}
	if err != nil {
		_ = decodeHandle(reference{object: failedObject(err)}, target)
	}
}

// chain makes a fluent call. If that fails, the result carries the error and the receiver stays as it was.
func (c *call) chain() *object {
	result, err := c.send()
	if err != nil {
		c.noteUnseen(err)
		return failedObject(err)
	}
	return c.resultOrReceiver(result)
}

// chainInPlace makes a fluent call. If that fails, the receiver carries the error from then on.
func (c *call) chainInPlace() *object {
	result, err := c.send()
	if err != nil {
		c.noteUnseen(err)
		c.receiver.failure.CompareAndSwap(nil, err)
	}
	return c.resultOrReceiver(result)
}

func (c *call) resultOrReceiver(result any) *object {
	if other, ok := result.(reference); ok {
		return other.object
	}
	return c.receiver
}

// noteUnseen skips the receiver's own failure, which was noted when it happened and may have been seen since.
func (c *call) noteUnseen(err *CapabilityError) {
	if c.receiver == nil || c.receiver.failure.Load() != err {
		unseen.add(err)
	}
}
