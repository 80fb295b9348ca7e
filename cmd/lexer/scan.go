package main

import (
	"bufio"
	"encoding/hex"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding/ianaindex"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/lexfile"
)

// A record is a token as -json prints it.
type record struct {
	Kind   string `json:"kind"`
	Text   string `json:"text"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Offset int    `json:"offset"`
	Hex    string `json:"hex,omitempty"`  // the text, if JSON cannot hold it exactly
	File   string `json:"file,omitempty"` // only if there are several input files
}

func scan(flags *flag.FlagSet) func(*job) error {
	asJSON := flags.Bool("json", false, "print one JSON object for each token")
	raw := flags.Bool("raw", false, "take the input as bytes: skip no byte order mark, and decode nothing")
	strict := flags.Bool("strict", false, "fail where the tokens are up to code that is not run")
	var decode lexer.ScanOption
	flags.Func("encoding", "decode input that has no byte order mark from the encoding with this IANA `name`", func(name string) error {
		e, err := ianaindex.IANA.Encoding(name)
		if err != nil || e == nil {
			return errors.New("not a known encoding; try windows-1252, ISO-8859-1 or UTF-16LE")
		}
		decode = lexer.Encoding(e)
		return nil
	})
	return func(j *job) error {
		var options []lexer.CompileOption
		if *raw {
			options = append(options, lexer.RawBytes())
		}
		d := &doubter{strict: *strict, out: bufio.NewWriter(j.stdout), stderr: j.stderr}
		p := &printer{d.out, d, *asJSON, len(j.args) > 1}
		file, err := j.load(lexfile.OnUnknown(d.atMatch))
		if err != nil {
			return err
		}
		lex := lexer.Compile(file.Rules, options...)
		if lex.Err() != nil {
			return lex.Err()
		}
		if err := d.atStart(file); err != nil {
			return err
		}
		if len(j.args) == 0 {
			return p.print(lex, j.stdin, decode)
		}
		for _, name := range j.args {
			if failed := p.printFile(lex, name, j.stdin, decode); failed != nil {
				j.complain(failed)
				err = errReported
			}
		}
		return err
	}
}

// A doubter says where the tokens first depend on code that is not run.
type doubter struct {
	strict bool   // a match of a rule with such code is an error
	said   bool   // the warning has been printed
	first  string // describes the first such match in the current input and its code, or is ""
	out    *bufio.Writer
	stderr io.Writer
}

func (d *doubter) atMatch(code lexfile.Code, match *lexer.Action[string]) {
	if d.first != "" {
		return
	}
	doubt := fmt.Errorf("%.40q is up to code that is not run, at %v", match.Text(), code.Pos)
	if d.strict {
		match.Fail(doubt)
		return
	}
	d.first = fmt.Sprintf("the code that is not run at %v, for the match at %v", code.Pos, match.Pos())
	if !d.said {
		d.said = true
		d.out.Flush() // an error stays, and the next write reports it
		fmt.Fprintf(d.stderr, "%v: %v: from here on, the tokens may be wrong\n", match.Pos(), doubt)
	}
}

// atEnd returns the error that ended the scan of an input, if any did. After a doubtful
// match, it adds that flex may have had no error there.
func (d *doubter) atEnd(err error) error {
	if _, inText := errors.AsType[*lexer.ScanError](err); inText && d.first != "" {
		return fmt.Errorf("%w (this may come from %s)", err, d.first)
	}
	return err
}

// atStart returns an error for deciding code that is in no action. No match shows
// when that would run.
func (d *doubter) atStart(file *lexfile.File) error {
	for _, code := range file.NotRun {
		if d.strict && code.Decides && code.Pattern == "" {
			return fmt.Errorf("%v: any token may be up to this code, which is not run", code.Pos)
		}
	}
	return nil
}

type printer struct {
	out           *bufio.Writer
	doubter       *doubter
	json, several bool
}

func (p *printer) printFile(lex *lexer.Lexer[string], name string, stdin io.Reader, decode lexer.ScanOption) error {
	if name == "-" {
		return p.print(lex, stdin, decode)
	}
	f, err := os.Open(name)
	if err != nil {
		return err
	}
	defer f.Close()
	return p.print(lex, f, decode, lexer.Filename(name))
}

func (p *printer) print(lex *lexer.Lexer[string], r io.Reader, options ...lexer.ScanOption) error {
	encoder := json.NewEncoder(p.out)
	encoder.SetEscapeHTML(false)
	p.doubter.first = ""
	s := lex.Scan(flushing{r, p.out}, options...)
	for s.Next() {
		t := s.Token()
		if p.doubter.strict && (t.Kind == "0" || t.Kind == `'\x00'`) {
			return errors.Join(t.Errorf("the action for %.40q returns 0, which flex's caller takes for the end of input", t.Text), p.out.Flush())
		}
		pos := t.Pos()
		if !p.several {
			pos.Filename = ""
		}
		var err error
		if p.json {
			r := record{t.Kind, t.Text, pos.Line, pos.Column, pos.Offset, "", pos.Filename}
			if !utf8.ValidString(t.Text) {
				r.Hex = hex.EncodeToString([]byte(t.Text))
			}
			err = encoder.Encode(r)
		} else {
			_, err = fmt.Fprintf(p.out, "%v\t%s\t%q\n", pos, t.Kind, t.Text)
		}
		if err != nil {
			return err
		}
	}
	return errors.Join(p.doubter.atEnd(s.Err()), p.out.Flush())
}

// A flushing reader sends the output on before it may block, so that a terminal
// or a pipe sees each token as soon as it is known.
type flushing struct {
	r   io.Reader
	out *bufio.Writer
}

func (f flushing) Read(p []byte) (int, error) {
	f.out.Flush() // an error stays, and the next write reports it
	return f.r.Read(p)
}
