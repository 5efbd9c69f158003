// Runs the scenarios of ordinary-scenarios.ts against the Go SDK, and prints the result of each.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"iter"

	"sdk/ordinary"
)

var tea = &ordinary.Item{Name: "tea", Price: 2.5}

func main() {
	classes()
	functions()
	types()
	values()
	streams()
	failures()
	roles()
}

func scenario(name string, run func() any) {
	defer func() {
		if cause := recover(); cause != nil {
			report(name, map[string]string{"unexpected": fmt.Sprint(cause)})
		}
	}()
	report(name, run())
}

func report(name string, result any) {
	fmt.Printf("%s=%s\n", name, must(json.Marshal(result)))
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func collect[T any](stream iter.Seq2[T, error]) []T {
	var items []T
	for item, err := range stream {
		items = append(items, must(item, err))
	}
	return items
}

func as[T error](err error) T {
	var found T
	if !errors.As(err, &found) {
		panic(fmt.Sprintf("expected a %T, but got %v", found, err))
	}
	return found
}

func is[T error](err error) bool {
	return errors.As(err, new(T))
}
