// Package effort says how much work the tests do. By default they are quick. With the
// environment variable LEXER_LONG set to a number, they run in full, and draw that many
// times their random cases.
package effort

import (
	"os"
	"strconv"
	"testing"
)

// factor is 0 unless the run is long.
var factor, _ = strconv.Atoi(os.Getenv("LEXER_LONG"))

// Long reports whether the tests are to run in full.
func Long() bool { return factor > 0 }

// Cases returns how many random cases to draw, given how many a full run draws.
func Cases(full int) int {
	switch {
	case Long():
		return full * factor
	case testing.Short():
		return max(full/20, 1)
	}
	return max(full/10, 1)
}

// Size returns the size of input to use, given the size that a full run uses.
func Size(full int) int {
	if Long() {
		return full
	}
	return full / 10
}
