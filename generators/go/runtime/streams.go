// Streams in both directions, as functions to range over.
//
// The library cannot wait for the items of a synchronous stream, so they are sent at once. It pulls those of an
// asynchronous one. The Go type tells which it is: an iter.Seq2, or the same function type without a name.

package sdk

import (
	"errors"
	"iter"
	"reflect"
	"runtime"
	"strconv"
	"sync"
)

const (
	streamPrefix = "polyhost/Stream."
	// The server takes no larger frame, so a synchronous stream is not read any further.
	largestFrame = 64 << 20
)

// StreamOf makes a stream of the given items, to pass as an argument.
func StreamOf[T any](items ...T) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for _, item := range items {
			if !yield(item, nil) {
				return
			}
		}
	}
}

func isStream(goType reflect.Type) bool {
	return goType.Kind() == reflect.Func && goType.CanSeq2() && goType.In(0).In(1) == errorType
}

// itemsOf makes a call whose result is a stream, which yields the error if there is one.
func itemsOf[T any](c *call) iter.Seq2[T, error] {
	stream, err := valueOf[iter.Seq2[T, error]](c)
	if err == nil {
		return stream
	}
	return func(yield func(T, error) bool) {
		var none T
		yield(none, err)
	}
}

// iteratorOf asks an object for a new stream at the start of each loop.
func iteratorOf[T any](start func() *call) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) { itemsOf[T](start())(yield) }
}

// libraryStream makes a Go function of a stream that the library handed out.
func libraryStream(stream *object, goType reflect.Type) reflect.Value {
	itemType := goType.In(0).In(0)
	return reflect.MakeFunc(goType, func(args []reflect.Value) []reflect.Value {
		readStream(stream, itemType, func(item reflect.Value, err error) bool {
			return args[0].Call([]reflect.Value{item, reflect.ValueOf(&err).Elem()})[0].Bool()
		})
		return nil
	})
}

// readStream closes the stream however the loop ends, so that a generator's finally has run by then.
func readStream(stream *object, itemType reflect.Type, yield func(reflect.Value, error) bool) {
	isDone := false
	defer func() {
		if !isDone {
			// A loop that has been left can take no error.
			_ = newCall(streamPrefix+"close").on("stream", stream).run()
		}
	}()
	for !isDone {
		result, failure := newCall(streamPrefix+"next").on("stream", stream).send()
		if failure != nil {
			yield(reflect.Zero(itemType), failure)
			return
		}
		fields, _ := result.(map[string]any)
		items, _ := fields["items"].([]any)
		isDone = fields["done"] != false
		for _, wire := range items {
			item := reflect.New(itemType).Elem()
			if err := decode(wire, item); err != nil {
				yield(reflect.Zero(itemType), newProblem(CodeProtocolError, "An item %v.", err).at(streamPrefix+"next"))
				return
			}
			if !yield(item, nil) {
				return
			}
		}
	}
}

// typedItems ranges over one of the program's streams. An item keeps its declared type, which a union needs.
func typedItems(stream reflect.Value) iter.Seq2[reflect.Value, error] {
	return func(yield func(reflect.Value, error) bool) {
		body := reflect.MakeFunc(stream.Type().In(0), func(args []reflect.Value) []reflect.Value {
			err, _ := args[1].Interface().(error)
			return []reflect.Value{reflect.ValueOf(yield(args[0], err))}
		})
		stream.Call([]reflect.Value{body})
	}
}

func (e *encoder) stream(stream reflect.Value) error {
	// A copy, since the value may be a field that the program changes later.
	items := typedItems(reflect.ValueOf(stream.Interface()))
	if stream.Type().Name() == "" {
		return e.string(e.lend(reflect.ValueOf(newStreamSource(items).answer)))
	}
	return e.nested("[", "]", func() error { return e.drain(items) })
}

func (e *encoder) drain(items iter.Seq2[reflect.Value, error]) error {
	for item, err := range items {
		if err != nil {
			return err
		}
		e.comma()
		if err := e.value(item); err != nil {
			return err
		}
		// The stream may use its buffer again for the next item.
		e.attached.detach()
		if len(e.text)+e.attached.length > largestFrame {
			return errors.New("it holds a synchronous stream, which is sent whole, and that is too long or has no end")
		}
	}
	return nil
}

// streamSource serves one of the program's streams to the library.
type streamSource struct {
	mutex sync.Mutex
	items iter.Seq2[reflect.Value, error]
	next  func() (reflect.Value, error, bool)
	stop  func()
}

func newStreamSource(items iter.Seq2[reflect.Value, error]) *streamSource {
	source := &streamSource{items: items, stop: func() {}}
	// The library may drop a stream without closing it, which would leave its goroutine waiting.
	runtime.SetFinalizer(source, func(source *streamSource) { go source.stop() })
	return source
}

// answer gives one item at a time, since the next may be long in coming. A count of 0 closes the stream.
func (s *streamSource) answer(count int) (batch, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if count == 0 {
		s.stop()
		return batch{}, nil
	}
	if s.next == nil {
		s.next, s.stop = iter.Pull2(s.items)
	}
	item, err, _ := s.next()
	if err != nil {
		s.stop()
	}
	return batch{item}, err
}

// batch has no item at the end of a stream.
type batch struct{ item reflect.Value }

var batchType = reflect.TypeFor[batch]()

func (e *encoder) batch(sent batch) error {
	isDone := !sent.item.IsValid()
	return e.nested(`{"done":`+strconv.FormatBool(isDone)+`,"items":[`, "]}", func() error {
		if isDone {
			return nil
		}
		return e.value(sent.item)
	})
}
