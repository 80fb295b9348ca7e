package spec

import (
	"fmt"
	"runtime"
	"strings"
)

// A Call is two frames of a stack: a method of lexer.Rules, and the program that
// called it. Taking them is cheap, and only a message turns them into a line.
type Call [2]uintptr

// Caller returns the call of a method of lexer.Rules, which is so many frames above
// the function that asks.
func Caller(above int) (c Call) {
	runtime.Callers(2+above, c[:])
	return c
}

// findCaller is Caller for when the distance varies. It is much slower.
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

// Line returns the file and line of the call. What a rules file says has none.
func (c Call) Line() (file string, line int) {
	frames := runtime.CallersFrames(c[:])
	method, _ := frames.Next()
	program, _ := frames.Next()
	if !inRules(method) || inRules(program) {
		return "", 0
	}
	return program.File, program.Line
}

func inRules(f runtime.Frame) bool { return strings.Contains(f.Function, "/lexer.(*Rules[") }

// Format prints a message as a string. For %+v, the place of its call comes first.
func Format(f fmt.State, verb rune, file string, line int, message string) {
	if verb == 'v' && f.Flag('+') && file != "" {
		message = fmt.Sprintf("%s:%d: %s", file, line, message)
	}
	fmt.Fprintf(f, fmt.FormatString(f, verb), message)
}
