package main

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A panel is one bar chart.
type panel struct {
	title  string
	speeds speeds
	names  []string
}

// drawChart draws the panels side by side, on one scale, as SVG.
func drawChart(panels []panel) []byte {
	const width, labels, longest, top, step = 350, 180, 125, 50, 26
	fastest, rows := 0.0, 0
	for _, p := range panels {
		rows = max(rows, len(p.names))
		for _, name := range p.names {
			fastest = max(fastest, p.speeds.of(name))
		}
	}
	var svg bytes.Buffer
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13" fill="#24292f">
<rect width="100%%" height="100%%" fill="#fff"/>
`, width*len(panels), top+rows*step+8)
	for i, p := range panels {
		x := i * width
		fmt.Fprintf(&svg, `<text x="%d" y="28" font-size="15" font-weight="bold">%s, MB/s</text>`+"\n", x+12, p.title)
		ranked := slices.SortedFunc(slices.Values(p.names), func(a, b string) int { return cmp.Compare(p.speeds.of(b), p.speeds.of(a)) })
		for j, name := range ranked {
			y, length, color := top+j*step, max(p.speeds.of(name)/fastest*longest, 1), "#afb8c1"
			if strings.HasPrefix(name, "lexer") {
				color = "#0969da"
			}
			fmt.Fprintf(&svg, `<text x="%d" y="%d" text-anchor="end">%s</text>`, x+labels-8, y+14, name)
			fmt.Fprintf(&svg, `<rect x="%d" y="%d" width="%.1f" height="19" fill="%s"/>`, x+labels, y, length, color)
			fmt.Fprintf(&svg, `<text x="%.1f" y="%d">%.0f</text>`+"\n", float64(x+labels+6)+length, y+14, p.speeds.of(name))
		}
	}
	svg.WriteString("</svg>\n")
	return svg.Bytes()
}
