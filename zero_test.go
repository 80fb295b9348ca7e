package lexer_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"io/fs"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/gen"
	"github.com/lexer/lexer/inspect"
	"github.com/lexer/lexer/lexertest"
	"github.com/lexer/lexer/lexfile"
	"github.com/lexer/lexer/minimize"
	"github.com/lexer/lexer/nfa"
	"github.com/lexer/lexer/regex"
	"github.com/lexer/lexer/relex"
	"github.com/lexer/lexer/scan"
	"github.com/lexer/lexer/symtab"
)

var exportedTypes = map[string]reflect.Type{
	"lexer.Action":        reflect.TypeFor[lexer.Action[string]](),
	"lexer.CompileError":  reflect.TypeFor[lexer.CompileError](),
	"lexer.CompileOption": reflect.TypeFor[lexer.CompileOption](),
	"lexer.Indentation":   reflect.TypeFor[lexer.Indentation[string]](),
	"lexer.Lexer":         reflect.TypeFor[lexer.Lexer[string]](),
	"lexer.LimitError":    reflect.TypeFor[lexer.LimitError](),
	"lexer.Mark":          reflect.TypeFor[lexer.Mark[string]](),
	"lexer.Match":         reflect.TypeFor[lexer.Match[string]](),
	"lexer.Position":      reflect.TypeFor[lexer.Position](),
	"lexer.Rules":         reflect.TypeFor[lexer.Rules[string]](),
	"lexer.ScanError":     reflect.TypeFor[lexer.ScanError](),
	"lexer.ScanOption":    reflect.TypeFor[lexer.ScanOption](),
	"lexer.Scanner":       reflect.TypeFor[lexer.Scanner[string]](),
	"lexer.Semicolons":    reflect.TypeFor[lexer.Semicolons[string]](),
	"lexer.Snapshot":      reflect.TypeFor[lexer.Snapshot](),
	"lexer.Token":         reflect.TypeFor[lexer.Token[string]](),
	"lexer.Warning":       reflect.TypeFor[lexer.Warning](),
	"dfa.DFA":             reflect.TypeFor[dfa.DFA](),
	"inspect.Attempt":     reflect.TypeFor[inspect.Attempt](),
	"inspect.Contest":     reflect.TypeFor[inspect.Contest](),
	"inspect.Inspector":   reflect.TypeFor[inspect.Inspector](),
	"inspect.Problem":     reflect.TypeFor[inspect.Problem](),
	"inspect.Sizes":       reflect.TypeFor[inspect.Sizes](),
	"inspect.Stage":       reflect.TypeFor[inspect.Stage](),
	"inspect.Warning":     reflect.TypeFor[inspect.Warning](),
	"lexfile.Code":        reflect.TypeFor[lexfile.Code](),
	"lexfile.Error":       reflect.TypeFor[lexfile.Error](),
	"lexfile.File":        reflect.TypeFor[lexfile.File](),
	"lexfile.Option":      reflect.TypeFor[lexfile.Option](),
	"nfa.Edge":            reflect.TypeFor[nfa.Edge](),
	"nfa.NFA":             reflect.TypeFor[nfa.NFA](),
	"nfa.Rule":            reflect.TypeFor[nfa.Rule](),
	"nfa.State":           reflect.TypeFor[nfa.State](),
	"regex.Error":         reflect.TypeFor[regex.Error](),
	"regex.Groups":        reflect.TypeFor[regex.Groups](),
	"regex.Lex":           reflect.TypeFor[regex.Lex](),
	"regex.Node":          reflect.TypeFor[regex.Node](),
	"regex.Op":            reflect.TypeFor[regex.Op](),
	"regex.Opening":       reflect.TypeFor[regex.Opening](),
	"regex.Parser":        reflect.TypeFor[regex.Parser](),
	"regex.Pattern":       reflect.TypeFor[regex.Pattern](),
	"regex.Place":         reflect.TypeFor[regex.Place](),
	"regex.Range":         reflect.TypeFor[regex.Range](),
	"relex.Change":        reflect.TypeFor[relex.Change](),
	"relex.Document":      reflect.TypeFor[relex.Document[string]](),
	"relex.Point":         reflect.TypeFor[relex.Point](),
	"scan.Action":         reflect.TypeFor[scan.Action[string]](),
	"scan.Checkpoint":     reflect.TypeFor[scan.Checkpoint](),
	"scan.Program":        reflect.TypeFor[scan.Program[string]](),
	"scan.Splicer":        reflect.TypeFor[scan.Splicer[string]](),
	"scan.Error":          reflect.TypeFor[scan.Error](),
	"scan.Mark":           reflect.TypeFor[scan.Mark[string]](),
	"scan.Option":         reflect.TypeFor[scan.Option](),
	"scan.Position":       reflect.TypeFor[scan.Position](),
	"scan.Scanner":        reflect.TypeFor[scan.Scanner[string]](),
	"scan.Snapshot":       reflect.TypeFor[scan.Snapshot](),
	"scan.Token":          reflect.TypeFor[scan.Token[string]](),
	"symtab.Name":         reflect.TypeFor[symtab.Name](),
	"symtab.Table":        reflect.TypeFor[symtab.Table[string]](),
}

var exportedFunctions = map[string]reflect.Value{
	"lexer.Data":             reflect.ValueOf(lexer.Data[string, string]),
	"lexer.MaxCompileMemory": reflect.ValueOf(lexer.MaxCompileMemory),
	"lexer.MaxCompileWork":   reflect.ValueOf(lexer.MaxCompileWork),
	"lexer.RawBytes":         reflect.ValueOf(lexer.RawBytes),
	"lexer.Compile":          reflect.ValueOf(lexer.Compile[string]),
	"lexer.MustCompile":      reflect.ValueOf(lexer.MustCompile[string]),
	"lexer.NewRules":         reflect.ValueOf(lexer.NewRules[string]),
	"lexer.ByteColumns":      reflect.ValueOf(lexer.ByteColumns),
	"lexer.Encoding":         reflect.ValueOf(lexer.Encoding),
	"lexer.Filename":         reflect.ValueOf(lexer.Filename),
	"lexer.KeepBOM":          reflect.ValueOf(lexer.KeepBOM),
	"lexer.MaxStackDepth":    reflect.ValueOf(lexer.MaxStackDepth),
	"lexer.MaxTokenSize":     reflect.ValueOf(lexer.MaxTokenSize),
	"lexer.NoDecoding":       reflect.ValueOf(lexer.NoDecoding),
	"lexer.OnlyUTF8":         reflect.ValueOf(lexer.OnlyUTF8),
	"lexer.Recover":          reflect.ValueOf(lexer.Recover),
	"lexer.RecoverAll":       reflect.ValueOf(lexer.RecoverAll),
	"lexer.Resume":           reflect.ValueOf(lexer.Resume),
	"lexer.StartAt":          reflect.ValueOf(lexer.StartAt),
	"lexer.StrictUTF8":       reflect.ValueOf(lexer.StrictUTF8),
	"lexer.UTF16Columns":     reflect.ValueOf(lexer.UTF16Columns),
	"lexer.WithData":         reflect.ValueOf(lexer.WithData[string]),
	"dfa.Build":              reflect.ValueOf(dfa.Build),
	"gen.Source":             reflect.ValueOf(gen.Source[string]),
	"lexertest.Positioned":   reflect.ValueOf(lexertest.Positioned[string]),
	"lexertest.Tokens":       reflect.ValueOf(lexertest.Tokens[string]),
	"lexfile.Load":           reflect.ValueOf(lexfile.Load),
	"lexfile.Parse":          reflect.ValueOf(lexfile.Parse),
	"lexfile.Actions":        reflect.ValueOf(lexfile.Actions),
	"lexfile.Additions":      reflect.ValueOf(lexfile.Additions),
	"lexfile.OnUnknown":      reflect.ValueOf(lexfile.OnUnknown),
	"minimize.Hopcroft":      reflect.ValueOf(minimize.Hopcroft),
	"nfa.Build":              reflect.ValueOf(nfa.Build),
	"regex.Lengths":          reflect.ValueOf(regex.Lengths),
	"regex.Quantifier":       reflect.ValueOf(regex.Quantifier),
	"regex.ValidName":        reflect.ValueOf(regex.ValidName),
	"regex.NewParser":        reflect.ValueOf(regex.NewParser),
	"relex.New":              reflect.ValueOf(relex.New[string]),
	"scan.NewProgram":        reflect.ValueOf(scan.NewProgram[string]),
	"scan.FailingProgram":    reflect.ValueOf(scan.FailingProgram[string]),
	"scan.NewSplicer":        reflect.ValueOf(scan.NewSplicer[string]),
	"scan.Data":              reflect.ValueOf(scan.Data[string, string]),
}

// The two lists have every type and function of the public packages, but for interfaces.
func TestZeroListsAreComplete(t *testing.T) {
	var declared []string
	require.NoError(t, filepath.WalkDir(".", func(path string, d fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case d.IsDir() && path != "." && (d.Name()[0] == '.' || slices.Contains([]string{"benchmarks", "cmd", "examples", "internal", "testdata"}, d.Name())):
			return filepath.SkipDir
		case !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err == nil {
			declared = append(declared, exportedNames(file)...)
		}
		return err
	}))
	listed := slices.AppendSeq(slices.Collect(maps.Keys(exportedTypes)), maps.Keys(exportedFunctions))
	slices.Sort(declared)
	slices.Sort(listed)
	assert.Equal(t, slices.Compact(declared), listed)
}

func exportedNames(file *ast.File) (names []string) {
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncDecl:
			if n.Recv == nil && n.Name.IsExported() {
				names = append(names, file.Name.Name+"."+n.Name.Name)
			}
			return false
		case *ast.TypeSpec:
			if _, isInterface := n.Type.(*ast.InterfaceType); !isInterface && n.Name.IsExported() {
				names = append(names, file.Name.Name+"."+n.Name.Name)
			}
		}
		return true
	})
	return names
}

func TestZeroValuesDoNotPanic(t *testing.T) {
	calls := 0
	try := func(name string, fresh func() reflect.Value) {
		for _, arguments := range argumentLists(fresh().Type()) {
			calls++
			if !assert.NotPanics(t, func() { callAndRange(fresh(), arguments) }, "%s%v", name, arguments) {
				break
			}
		}
	}
	for name, typ := range exportedTypes {
		for method := range reflect.PointerTo(typ).Methods() {
			try(name+"."+method.Name, func() reflect.Value { return reflect.New(typ).Method(method.Index) })
		}
	}
	for name, function := range exportedFunctions {
		if name != "lexer.MustCompile" { // which is meant to panic
			try(name, func() reflect.Value { return function })
		}
	}
	assert.Greater(t, calls, 500)
}

// callAndRange calls a function, and runs any iterator that it returns.
func callAndRange(function reflect.Value, arguments []reflect.Value) {
	call := function.Call
	if function.Type().IsVariadic() {
		call = function.CallSlice
	}
	for _, result := range call(arguments) {
		if result.Type().PkgPath() == "iter" {
			result.Call([]reflect.Value{idle(result.Type().In(0))})
		}
	}
}

// argumentLists returns every combination of simple values for the parameters of a function.
func argumentLists(function reflect.Type) [][]reflect.Value {
	lists := [][]reflect.Value{nil}
	for parameter := range function.Ins() {
		var longer [][]reflect.Value
		for _, list := range lists {
			for _, value := range simpleValues(parameter) {
				longer = append(longer, append(slices.Clip(list), value))
			}
		}
		lists = longer
	}
	return lists
}

// simpleValues returns the zero value of a type, and a few others that hold only zero or plain values.
func simpleValues(typ reflect.Type) []reflect.Value {
	values := []reflect.Value{reflect.Zero(typ)}
	add := func(v reflect.Value) { values = append(values, v.Convert(typ)) }
	switch typ.Kind() {
	case reflect.Bool:
		add(reflect.ValueOf(true))
	case reflect.Int, reflect.Int64:
		add(reflect.ValueOf(1))
		add(reflect.ValueOf(-1))
	case reflect.String:
		for _, text := range []string{"a+", lexer.Initial, `[\p{XID_Start}&&a]{b}(?s:.)*?`} {
			add(reflect.ValueOf(text))
		}
	case reflect.Pointer:
		add(reflect.New(typ.Elem()))
	case reflect.Slice:
		for _, element := range simpleValues(typ.Elem()) {
			add(reflect.Append(reflect.Zero(typ), element))
		}
	case reflect.Func:
		add(idle(typ))
	case reflect.Interface:
		for _, v := range []reflect.Value{reflect.ValueOf(io.EOF), reflect.ValueOf(strings.NewReader("a")), reflect.ValueOf(io.Discard), reflect.ValueOf(fmtState{io.Discard})} {
			if v.Type().Implements(typ) {
				add(v)
			}
		}
		if typ == reflect.TypeFor[fmt.State]() {
			return values[1:] // package fmt never passes nil
		}
	}
	return values
}

// idle returns a function that does nothing, and returns zero values.
func idle(function reflect.Type) reflect.Value {
	return reflect.MakeFunc(function, func([]reflect.Value) (results []reflect.Value) {
		for result := range function.Outs() {
			results = append(results, reflect.Zero(result))
		}
		return results
	})
}

// A fmtState is a fmt.State with no flags.
type fmtState struct{ io.Writer }

func (fmtState) Width() (int, bool)     { return 0, false }
func (fmtState) Precision() (int, bool) { return 0, false }
func (fmtState) Flag(int) bool          { return false }
