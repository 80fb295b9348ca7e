package symtab_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/symtab"
)

func Example() {
	var types symtab.Table[string]
	x := types.Intern("x")
	types.Declare(x, "real")

	types.Enter()
	types.Declare(x, "integer")
	inner, _ := types.Lookup(x)
	types.Leave()

	outer, _ := types.Lookup(x)
	fmt.Println(types.Text(x), *inner, *outer)
	// Output: x integer real
}

func TestInternCopies(t *testing.T) {
	var table symtab.Table[int]
	input := "a b a"
	assert.Equal(t, []symtab.Name{0, 1, 0}, []symtab.Name{table.Intern(input[:1]), table.Intern(input[2:3]), table.Intern(input[4:])})
	assert.Equal(t, 2, table.Len())
	assert.NotSame(t, unsafe.StringData(input), unsafe.StringData(table.Text(0)))
}

func TestAgainstAStackOfMaps(t *testing.T) {
	var table symtab.Table[int]
	scopes, r := []map[string]int{{}}, rand.New(rand.NewPCG(1, 1))
	for i := 1; i < 5000; i++ {
		text, top := strconv.Itoa(r.IntN(30)), scopes[len(scopes)-1]
		switch r.IntN(8) {
		case 0:
			table.Enter()
			scopes = append(scopes, map[string]int{})
		case 1:
			require.Equal(t, len(scopes) > 1, table.Leave())
			scopes = scopes[:max(len(scopes)-1, 1)]
		case 2, 3:
			got, fresh := table.Declare(table.Intern(text), i)
			if require.Equal(t, top[text] == 0, fresh); fresh {
				top[text] = i
			}
			require.Equal(t, top[text], *got)
		default:
			want := 0
			for _, scope := range slices.Backward(scopes) {
				if want = scope[text]; want != 0 {
					break
				}
			}
			got, ok := table.Lookup(table.Intern(text))
			require.True(t, ok && *got == want || !ok && want == 0)
		}
		require.Equal(t, len(scopes)-1, table.Depth())
	}
}
