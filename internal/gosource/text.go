// Package gosource writes the parts of a Go file that come from rules: strings,
// comments, patterns and kinds. Whatever text goes in, it stays within its string
// or comment.
package gosource

import (
	"fmt"
	"go/format"
	"go/token"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// CheckPackage returns an error unless name can be the name of a package.
func CheckPackage(name string) error {
	if !token.IsIdentifier(name) || name == "_" {
		return fmt.Errorf("%q cannot be the name of a Go package", name)
	}
	return nil
}

// Format returns a file as gofmt would leave it.
func Format(file string) ([]byte, error) {
	source, err := format.Source([]byte(file))
	if err != nil {
		return nil, fmt.Errorf("the rules cannot be written as Go: %w", err)
	}
	// Some comments settle only in a second pass.
	return format.Source(source)
}

// Raw returns a literal for text, in back quotes if it can be.
func Raw(text string) string {
	if strconv.CanBackquote(text) && strings.IndexFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) < 0 {
		return "`" + text + "`"
	}
	return strconv.Quote(text)
}

// String returns a literal for text, in back quotes if that saves escapes.
func String(text string) string {
	if strings.ContainsAny(text, `"\`) {
		return Raw(text)
	}
	return strconv.Quote(text)
}

// The go command, gofmt and vet heed these build constraints even after a space.
var constraints = strings.NewReplacer("+build", "+ build", "go:build", "go: build")

// Comment returns text as lines of comment. What cannot be printed is escaped.
func Comment(text string) string {
	var out strings.Builder
	for line := range strings.SplitSeq(constraints.Replace(text), "\n") {
		out.WriteString("// ")
		for line != "" {
			r, size := utf8.DecodeRuneInString(line)
			if r == '\t' || unicode.IsPrint(r) && (r != utf8.RuneError || size > 1) {
				out.WriteString(line[:size])
			} else {
				out.WriteString(strings.Trim(strconv.Quote(line[:size]), `"`))
			}
			line = line[size:]
		}
		out.WriteByte('\n')
	}
	return out.String()
}

// CharName returns a byte as a character constant, of C and of Go alike.
func CharName(c byte) string {
	if c >= utf8.RuneSelf {
		return fmt.Sprintf(`'\x%02x'`, c)
	}
	return strconv.QuoteRune(rune(c))
}
