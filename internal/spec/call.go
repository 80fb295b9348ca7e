package spec

import (
	"fmt"
	"path"
	"runtime"
	"strings"
)

// A Call is two frames of a stack: a method of lexer.Rules, and the program that
// called it. Taking them is cheap, and only a message turns them into a line.
type Call [2]uintptr

// Caller returns the call of a method of lexer.Rules. Above is the number of frames from the
// function that asks up to that method.
func Caller(above int) (c Call) {
	runtime.Callers(2+above, c[:])
	return c
}

// findCaller searches the stack for the call of a method of lexer.Rules. It is much slower
// than Caller, and is for when the number of frames varies.
func findCaller() Call {
	const farthest = 8
	for above := range farthest {
		c := Caller(above)
		if file, _ := c.Line(); file != "" {
			return c
		}
	}
	return Call{}
}

// Line returns the file and line of the call, or nothing for a rule that was read from a file.
func (c Call) Line() (file string, line int) {
	frames := runtime.CallersFrames(c[:])
	method, _ := frames.Next()
	program, _ := frames.Next()
	if !inRules(method) || inRules(program) {
		return "", 0
	}
	return program.File, program.Line
}

// inRules reports whether f is in a method of lexer.Rules. It knows package lexer by its
// directory, which is two above this file's whatever the module is called.
func inRules(f runtime.Frame) bool {
	_, thisFile, _, _ := runtime.Caller(0)
	return path.Dir(f.File) == path.Join(path.Dir(thisFile), "../..") && strings.Contains(f.Function, ".(*Rules[")
}

// Format prints a message as a string. For %+v, the place of its call comes first.
func Format(f fmt.State, verb rune, file string, line int, message string) {
	if verb == 'v' && f.Flag('+') && file != "" {
		message = fmt.Sprintf("%s:%d: %s", file, line, message)
	}
	fmt.Fprintf(f, fmt.FormatString(f, verb), message)
}
