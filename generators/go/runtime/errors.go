// The error of a failed call, and the place in the user's program that it points to.

package sdk

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
)

// The values of [CapabilityError.Code].
const (
	CodeCapabilityNotFound = "CAPABILITY_NOT_FOUND"
	CodeHandleNotFound     = "HANDLE_NOT_FOUND"
	CodeInvalidArgument    = "INVALID_ARGUMENT"
	CodeTypeMismatch       = "TYPE_MISMATCH"
	CodeArgumentOutOfRange = "ARGUMENT_OUT_OF_RANGE"
	CodeCallbackError      = "CALLBACK_ERROR"
	CodeCancelled          = "CANCELLED"
	CodeLimitExceeded      = "LIMIT_EXCEEDED"
	CodeInternalError      = "INTERNAL_ERROR"
	CodeProtocolError      = "PROTOCOL_ERROR"
	CodeConnectionFailed   = "CONNECTION_FAILED"

	// The call does not suit the state that things are in.
	CodeUsageError = "USAGE_ERROR"
	// The library tried, and failed or threw.
	CodeOperationFailed = "OPERATION_FAILED"
)

// CapabilityError is a failed call. Every error that this package returns is one.
type CapabilityError struct {
	problem
	capability string
	location   string
	// thrown is what the library threw, and cause any other error that led to the failure.
	thrown error
	cause  error
}

// problem is what went wrong, before it is known whose call it fails.
type problem struct {
	code    string
	message string
}

func newProblem(code, format string, values ...any) *problem {
	return &problem{code, fmt.Sprintf(format, values...)}
}

// at must run on the goroutine that made the call, since it looks at the stack.
func (p *problem) at(capability string) *CapabilityError {
	err := &CapabilityError{problem: *p, capability: capability, location: userLocation()}
	if p.code == CodeCancelled {
		err.cause = context.Canceled
	}
	return err
}

// Code says what kind of failure it is, such as [CodeInvalidArgument].
func (e *CapabilityError) Code() string { return e.code }

// Message says what went wrong, without the place and the code.
func (e *CapabilityError) Message() string { return e.message }

// Capability is the id of what was called.
func (e *CapabilityError) Capability() string { return e.capability }

// Error gives one line: "file:line: message [CODE]".
func (e *CapabilityError) Error() string {
	// Any error that a library throws has this code, and most are the caller's doing.
	if e.code == CodeInternalError {
		return e.location + e.message
	}
	return fmt.Sprintf("%s%s [%s]", e.location, e.message, e.code)
}

// Unwrap gives what the library threw, which may be the error of one of the program's callbacks.
// For a call that was cancelled it gives [context.Canceled] or [context.DeadlineExceeded].
func (e *CapabilityError) Unwrap() error { return cmp.Or(e.cause, e.thrown) }

// FormatError gives the text of an error, or "" for nil.
func FormatError(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}

// asError keeps a nil pointer from becoming an error that is not nil.
func asError(err *CapabilityError) error {
	if err == nil {
		return nil
	}
	return err
}

// userLocation gives "file:line: " for the nearest caller outside this package, or "".
func userLocation() string {
	var counters [32]uintptr
	frames := runtime.CallersFrames(counters[:runtime.Callers(2, counters[:])])
	for {
		frame, hasMore := frames.Next()
		if isUserFunction(frame.Function) {
			return fmt.Sprintf("%s:%d: ", shortPath(frame.File), frame.Line)
		}
		if !hasMore {
			return ""
		}
	}
}

func isUserFunction(name string) bool {
	sdk := reflect.TypeFor[problem]().PkgPath()
	for _, own := range []string{sdk + ".", sdk + "/", "iter.", "reflect.", "runtime.", "internal/"} {
		if strings.HasPrefix(name, own) {
			return false
		}
	}
	return name != ""
}

func shortPath(file string) string {
	directory, _ := os.Getwd()
	if relative, err := filepath.Rel(directory, file); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	return file
}
