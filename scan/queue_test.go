package scan_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The producer cannot be a package of its own, for it makes the Errors and runs the Actions of
// this one. So a test keeps the boundary: its fields are for its own files, and for an Action.
func TestQueueUsesNoFieldOfTheProducer(t *testing.T) {
	paths, err := filepath.Glob("*.go")
	require.NoError(t, err)
	positions := token.NewFileSet()
	var files []*ast.File
	for _, path := range paths {
		if !strings.HasSuffix(path, "_test.go") {
			file, err := parser.ParseFile(positions, path, nil, 0)
			require.NoError(t, err)
			files = append(files, file)
		}
	}
	info := &types.Info{Selections: map[*ast.SelectorExpr]*types.Selection{}}
	config := types.Config{Error: func(error) {}} // the package's own types are known without its imports
	_, _ = config.Check("scan", positions, files, info)

	calls := 0
	for expr, selection := range info.Selections {
		at := positions.Position(expr.Pos())
		own := strings.HasPrefix(at.Filename, "producer") || strings.HasPrefix(at.Filename, "act")
		if !own && strings.Contains(selection.Recv().String(), "scan.producer[") {
			assert.Equal(t, types.MethodVal, selection.Kind(), "%v: %s is a field", at, expr.Sel)
			calls++
		}
	}
	assert.Greater(t, calls, 30)
}
