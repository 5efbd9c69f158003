// Expressions, which are made without a call and sent in place of a handle.

package sdk

import (
	"fmt"
	"reflect"
)

// expression is the object under "$expr".
type expression map[string]any

var verbPattern = lazyRegexp(`%%|%[-+#.\d]*[A-Za-z]`)

// textExpression puts each value in the place of a printf verb. Text travels apart from the values, so that
// nothing in it can be taken for a slot.
func textExpression(typeID, format string, values []any) *object {
	parts := []any{}
	start, slots := 0, 0
	for _, verb := range verbPattern().FindAllStringIndex(format, -1) {
		parts = append(parts, format[start:verb[0]])
		start = verb[1]
		if format[verb[0]:verb[1]] == "%%" {
			parts = append(parts, "%")
			continue
		}
		if slots < len(values) {
			parts = append(parts, expressionPart(values[slots]))
		}
		slots++
	}
	if slots != len(values) {
		const text = "The format %q has %d verbs for %d values. Write %%%% for a percent sign."
		err := newProblem(CodeInvalidArgument, text, format, slots, len(values)).at("")
		unseen.add(err)
		return failedObject(err)
	}
	return newExpression(typeID, expression{"parts": append(parts, format[start:])}, values...)
}

// expressionPart makes plain text of an enum's member, and of a whole number, which may be too long to send as one.
func expressionPart(value any) any {
	switch value.(type) {
	case int, int64, uint, uint64:
		return fmt.Sprint(value)
	}
	if reflected := reflect.ValueOf(value); reflected.Kind() == reflect.String {
		return reflected.String()
	}
	return value
}

func conditionalExpression(typeID string, condition any, matchValue string, whenTrue, whenFalse ObjectHandle) *object {
	fields := expression{"condition": condition, "matchValue": matchValue, "whenTrue": whenTrue, "whenFalse": whenFalse}
	return newExpression(typeID, fields, condition, whenTrue, whenFalse)
}

// newExpression takes on the error of any operand that has one.
func newExpression(typeID string, fields expression, operands ...any) *object {
	for _, operand := range operands {
		if handle, ok := operand.(ObjectHandle); ok && !isNil(handle) && handle.target() != nil {
			if err := handle.target().failure.Load(); err != nil {
				return failedObject(err)
			}
		}
	}
	return &object{literal: fields, typeIDs: []string{typeID}}
}
