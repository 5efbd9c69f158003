// Runs the case that its argument names, and prints what comes of it.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"
	"regexp"
	"time"

	"sdk/library"
	"sdk/library/auxsdk"
)

func main() {
	map[string]func(){
		"unknown":    unknown,
		"members":    members,
		"positional": positional,
		"patterns":   patterns,
		"streams":    streams,
		"classes":    classes,
		"callbacks":  callbacks,
		"namespace":  namespace,
	}[os.Args[1]]()
}

func say(value any, err error) {
	if err != nil {
		value = err
	}
	fmt.Println(value)
}

func unknown() {
	say(library.Show([]any{int64(1 << 53), uint64(math.MaxUint64), struct{ ID int64 }{1<<60 + 1}}))
	say(library.Show([]any{map[int]struct{}{10: {}, 9: {}}, map[any]any{1: "a"}, map[int]string{1: "a"}}))
	say(library.Echo([]any{map[string]struct{}{"a": {}}, map[any]any{1: "a"}}))
	say(library.Echo(map[*library.Point]struct{}{{X: 1}: {}}))
}

func members() {
	for _, member := range []any{
		math.Inf(1), big.NewInt(1), []byte{1}, regexp.MustCompile("a"), map[float64]struct{}{1: {}},
		library.ShowMemberValueTuple{First: "a", Second: 1},
	} {
		say(library.ShowMember(member))
	}
	entries, err := library.ByPoint([]library.MapEntry[*library.Point, string]{{Key: &library.Point{X: 1}, Value: "a"}})
	say(fmt.Sprint(entries[0].Key.X, entries[0].Value), err)
}

func positional() {
	say(library.ShowAll(nil, nil))
	say(library.ShowAll("a", library.Ptr(0.0), "b", time.Unix(0, 0)))
}

func patterns() {
	received, _ := library.Pattern(`^\u00e9[^]\/$`, "gi")
	fmt.Println(received.MatchString("É\n/"))
	say(library.Show(received))
	say(library.Pattern(`a(?=b)`, ""))
	say(library.Test(regexp.MustCompile(`\A(?P<first>\pL)\x{1F600}[]\-]\Q.\E\z`), "é😀]."))
	say(library.Test(regexp.MustCompile(`[[:alpha:]]`), "a"))
}

func streams() {
	isStopped := make(chan bool, 1)
	endless := func(yield func(library.StringOrNumber, error) bool) {
		defer close(isStopped)
		for yield("a", nil) && yield(1, nil) {
		}
	}
	say(library.FirstTwo(&library.FirstTwoSource{Items: endless}))
	<-isStopped

	mine := errors.New("mine")
	_, err := library.FirstTwo(&library.FirstTwoSource{Items: func(yield func(library.StringOrNumber, error) bool) {
		yield(nil, mine)
	}})
	fmt.Println(errors.Is(err, mine))

	buffer := bytes.Repeat([]byte{1}, 1<<20)
	say(library.Lengths(func(yield func([]byte, error) bool) {
		yield(buffer, nil)
		buffer[0] = 2
		yield(buffer, nil)
	}))
	say(library.Lengths(func(yield func([]byte, error) bool) {
		for yield(buffer, nil) {
		}
	}))

	for _, err := range library.Refuse() {
		var thrown *library.LibraryError_
		errors.As(err, &thrown)
		fmt.Println(thrown.Name, thrown.Fields["code"])
	}
}

func classes() {
	problem, _ := library.Problem()
	var missing *library.Missing
	fmt.Println(errors.As(problem, &missing), missing.Key)
	problem.Status = 404
	say(library.Classify(problem))

	var base *library.LibraryError
	fmt.Println(errors.As(&library.Missing{Message: "Gone.", Status: 410}, &base), base.Message, base.Status)
	fmt.Println(errors.As(&library.LibraryError{}, &missing))
}

func callbacks() {
	own := &library.Missing{Key: "milk", Status: 404}
	say(library.Caught(func() error { return own }))
	say(library.Caught(func() error { return fmt.Errorf("shopping%.0w", own) }))
	say(library.Caught(func() error { return library.LookUp("jam") }))
}

func namespace() {
	fmt.Println(auxsdk.Fail(&auxsdk.FailOptions{Mode: library.Ptr(auxsdk.ModeFast)}))
}
