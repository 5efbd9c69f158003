// Functions that cross: the program's, which the library calls back, and the library's, which the program calls.

package sdk

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// callbackTable also keeps the program's errors while the library has them, since the server releases both alike.
type callbackTable struct {
	mutex     sync.Mutex
	functions map[string]reflect.Value
	lastID    int
}

var callbacks = callbackTable{functions: map[string]reflect.Value{}}

func (t *callbackTable) add(function reflect.Value) string {
	server.mayBeCalled.Store(true)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.lastID++
	id := "callback_" + strconv.Itoa(t.lastID)
	// A copy, since the value may be a field that the program changes later.
	t.functions[id] = reflect.ValueOf(function.Interface())
	return id
}

func (t *callbackTable) find(id string) reflect.Value {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.functions[id]
}

func (t *callbackTable) remove(ids []string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	for _, id := range ids {
		delete(t.functions, id)
	}
}

type callbackFailure struct{ error }

// FailCallback ends the running callback with an error, where its type has no error result. It does nothing if
// err is nil. It unwinds as a panic does, so call it on the callback's own goroutine.
func FailCallback(err error) {
	if err != nil {
		panic(callbackFailure{err})
	}
}

// runCallback answers however the callback ends.
func runCallback(id json.RawMessage, callback reflect.Value, args map[string]any, writeBack []string) {
	var answer encoder
	err := errors.New("the callback ended its goroutine")
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case callbackFailure:
			err = cause.error
		default:
			err = fmt.Errorf("%spanic: %v", userLocation(), cause)
		}
		if err != nil {
			callbacks.remove(answer.callbackIDs)
			respondWithFailure(id, err)
			return
		}
		server.respond(id, "result", answer.text, answer.attached)
		runtime.KeepAlive(&answer)
	}()
	err = invokeCallback(&answer, callback, args, writeBack)
}

// respondWithFailure describes the error, so that the library gets its class and can hand it back as it was.
func respondWithFailure(id json.RawMessage, err error) {
	var answer encoder
	// Unlike a call of its Error method, this survives a nil pointer.
	text := strings.ToValidUTF8(fmt.Sprint(err), "\uFFFD")
	answer.text = appendString(fmt.Appendf(nil, `{"code":%d,"message":`, rpcServerError), text)
	answer.key("data")
	if answer.description(err) != nil {
		callbacks.remove(answer.callbackIDs)
		server.respondWithError(id, rpcServerError, text)
		return
	}
	server.respond(id, "error", append(answer.text, '}'), answer.attached)
	runtime.KeepAlive(&answer)
}

func invokeCallback(answer *encoder, callback reflect.Value, args map[string]any, writeBack []string) error {
	if !callback.IsValid() {
		return errors.New("the callback is unknown")
	}
	values := make([]reflect.Value, parameterCount(callback.Type()))
	for index := range values {
		values[index] = reflect.New(callback.Type().In(index)).Elem()
		if err := decode(args[parameterKey(index)], values[index]); err != nil {
			return fmt.Errorf("argument %d %w", index+1, err)
		}
	}
	results := callback.Call(values)
	if returnsError(callback.Type()) {
		if err, _ := results[len(results)-1].Interface().(error); err != nil {
			return err
		}
		results = results[:len(results)-1]
	}
	if err := unseenFailureOf(args); err != nil {
		return err
	}
	if err := answerWith(answer, results, values, args, writeBack); err != nil {
		return fmt.Errorf("its result cannot be sent: %w", err)
	}
	return nil
}

// unseenFailureOf finds a chained call that failed in the callback or on its arguments. Nothing else would report it.
func unseenFailureOf(args map[string]any) error {
	for _, arg := range args {
		if handle, ok := arg.(reference); ok {
			if err := handle.object.failure.Load(); err != nil && unseen.remove(err) {
				return err
			}
		}
	}
	return asError(unseen.takeOwn())
}

func answerWith(answer *encoder, results, values []reflect.Value, args map[string]any, writeBack []string) error {
	if len(writeBack) == 0 {
		if len(results) == 0 {
			return answer.value(reflect.Value{})
		}
		return answer.value(results[0])
	}
	answer.write("{")
	for index, value := range values {
		key := parameterKey(index)
		original, isDTO := args[key].(map[string]any)
		if dto := reflect.Indirect(value); isDTO && dto.Kind() == reflect.Struct && slices.Contains(writeBack, key) {
			answer.key(key)
			if err := answer.dto(dto, original); err != nil {
				return err
			}
		}
	}
	answer.write("}")
	return nil
}

// libraryFunction makes a Go function of one that the library handed out.
func libraryFunction(function *object, goType reflect.Type) reflect.Value {
	return reflect.MakeFunc(goType, func(args []reflect.Value) []reflect.Value {
		c := newCall("polyhost/invokeFunction").on("function", function)
		for index := range parameterCount(goType) {
			c.reflectedArg(parameterKey(index), args[index])
		}
		results := make([]reflect.Value, goType.NumOut())
		for index := range results {
			results[index] = reflect.New(goType.Out(index)).Elem()
		}
		var result reflect.Value
		if len(results) > 1 || len(results) == 1 && !returnsError(goType) {
			result = results[0]
		}
		if err := c.into(result); err != nil && returnsError(goType) {
			results[len(results)-1].Set(reflect.ValueOf(err))
		} else {
			FailCallback(asError(err))
		}
		return results
	})
}

// parameterCount leaves out the "...any" that stands for no parameters.
func parameterCount(function reflect.Type) int {
	if function.IsVariadic() {
		return function.NumIn() - 1
	}
	return function.NumIn()
}

func parameterKey(index int) string {
	return "p" + strconv.Itoa(index)
}

func returnsError(function reflect.Type) bool {
	return function.NumOut() > 0 && function.Out(function.NumOut()-1) == errorType
}
