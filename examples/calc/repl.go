package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/lexer/lexer"
)

// repl prompts for expressions until in ends, and prints the value or the fault
// of each. It returns only an error in reading.
func repl(in io.Reader, out io.Writer) error {
	lines := bufio.NewReader(in)
	for {
		text, err := readExpression(lines, out)
		if err != nil {
			fmt.Fprintln(out) // to leave the prompt's line
		}
		if err != nil && err != io.EOF {
			return err
		}
		if text != "" {
			fmt.Fprintln(out, answer(text))
		}
		if err == io.EOF {
			return nil
		}
	}
}

// readExpression reads lines until they are an expression, or no more could make
// them one. A blank line gives up. The text may come with an error, io.EOF included.
func readExpression(lines *bufio.Reader, out io.Writer) (string, error) {
	text := ""
	for prompt := "> "; ; prompt = ". " {
		fmt.Fprint(out, prompt)
		line, err := lines.ReadString('\n')
		if strings.TrimSpace(line) == "" {
			return text, err
		}
		text += line
		if err != nil {
			return text, err
		}
		// The line break is part of the text, so nothing waits for the rest of a
		// token that cannot cross it.
		_, err = evaluate(text)
		if !errors.Is(err, lexer.ErrIncomplete) {
			return text, nil
		}
	}
}

// answer returns the value of text, or its fault in words for whoever typed it.
func answer(text string) string {
	// Without the last line break, the end of input is on a line that can be shown.
	value, err := evaluate(strings.TrimRight(text, "\r\n"))
	if e, ok := errors.AsType[*lexer.ScanError](err); ok {
		return e.Message() + "\n" + e.Excerpt()
	}
	return fmt.Sprint(value)
}
