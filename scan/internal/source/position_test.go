package source

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/internal/setting"
)

var options = &setting.Input{MaxTokenSize: setting.DefaultTokenSize}

func TestPositions(t *testing.T) {
	for seed := range uint64(12) {
		g := oracle.NewGenerator(seed)
		text := "a" + g.Input(150_000)
		if seed%3 == 0 {
			text = strings.NewReplacer("\n", "", "\r", "").Replace(text)
		}
		want := oracle.Positions(text)
		var in Input
		if in.OpenReader(g.Reader(text, 1<<g.IntN(17)), options, false); seed%2 == 0 {
			in = Input{}
			in.OpenString(text, options, false)
		}
		for offset := range text {
			for int(in.end()) < min(offset+4, len(text)) {
				require.True(t, in.More(offset-int(in.Chunk.Offset)))
			}
			at := offset - int(in.Chunk.Offset)
			if line, column := in.Chunk.Locate(at); line != want[offset].Line || column != want[offset].Column || in.Text[at] != text[offset] {
				require.Fail(t, "wrong position", "seed %d: want %v, got %d:%d", seed, want[offset], line, column)
			}
		}
		assert.False(t, in.More(len(in.Text)))
		assert.Equal(t, io.EOF, in.Err)
	}
}

// Locate works out the groups from the last stored one up to its own. On one
// endless line that must stay a few, in a chunk that stays small.
func TestPositionsOnALongLineTakeLinearTime(t *testing.T) {
	const size = 100 << 20
	var in Input
	in.OpenString(strings.Repeat("x", size), options, false)
	stored := 0
	for ; in.Err == nil; in.More(len(in.Text)) {
		require.LessOrEqual(t, len(in.Text), stringChunkSize)
		for at := 0; at < len(in.Text); at += 509 {
			_, column := in.Chunk.Locate(at)
			if unstored := at/groupSize - int(in.Chunk.indexed()); unstored > 1 || column != int(in.Chunk.Offset)+at+1 {
				require.Fail(t, "too much work, or a wrong column", "%d groups for column %d", unstored, column)
			}
		}
		stored += int(in.Chunk.indexed())
	}
	assert.InEpsilon(t, size/groupSize, stored, 0.05)
}

func TestWhereAgreesWithItsTwin(t *testing.T) {
	for seed := range uint64(300) {
		g := oracle.NewGenerator(seed)
		text := g.Input(1 << g.IntN(10))
		if seed%2 == 0 {
			text = strings.NewReplacer("\n", "", "\r", "").Replace(text)
		}
		whole := "ab" + text + "cd"
		input := &setting.Input{Filename: "f", Columns: setting.Unit(g.IntN(3)), Origin: &setting.Origin{Offset: 5, Line: 2, Column: 3}}
		c := Whole(whole[2:][:len(text)], input, false)
		for range 200 {
			start := g.IntN(len(whole))
			part, side := whole[start:][:g.IntN(min(len(whole)-start, 9)+1)], Side(-g.IntN(2))
			anchor := []*Anchor{c.Anchor(), c.Anchor(), c.Extent(0, len(text)).Pin(), nil}[g.IntN(4)]
			var got, want Position
			Where(anchor, part, side, &got)
			whereGo(anchor, part, side, &want)
			require.Equal(t, want, got, "seed %d", seed)
		}
	}
}
