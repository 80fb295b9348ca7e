package main

import (
	"bytes"
	"fmt"
	"math"
	"strings"
)

// A point is the speeds on inputs of one mean size. The last point is for whole files.
type point struct {
	size   float64
	speeds speeds
}

// The chart's size and the edges of its plot, in pixels.
const (
	chartWidth, chartHeight = 740, 420
	plotLeft, plotRight     = 56, 620
	plotTop, plotBottom     = 104, 360
)

// A chart is a drawing in SVG of speed against the logarithm of size.
type chart struct {
	svg     bytes.Buffer
	points  []point
	fastest float64 // the speed at the top of the plot
}

// drawChart draws the speeds of a Scanner, of Match and of go/scanner.
func drawChart(points []point) []byte {
	const scanner, match, theirs = "#0969da", "#bc4c00", "#6e7781"
	c := chart{points: points}
	for _, p := range points {
		c.fastest = max(c.fastest, p.speeds.of(ourName), p.speeds.of(matchName), p.speeds.of(goScanner))
	}
	step := 100 * math.Ceil(c.fastest/500)
	c.fastest = step * math.Ceil(c.fastest/step)

	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13" fill="#24292f">`, chartWidth, chartHeight)
	c.printf(`<rect width="100%%" height="100%%" fill="#fff"/>`)
	c.printf(`<text x="12" y="26" font-size="15" font-weight="bold">Scanning Go on one core: times as fast as go/scanner, and MB/s</text>`)
	c.axes(step)
	c.curve(goScanner, theirs)
	c.curve(matchName, match)
	c.curve(ourName, scanner)
	c.ratios(54, ourName, goScanner, scanner)
	c.ratios(74, matchName, bareGoScanner, match)
	c.printf(`</svg>`)
	return c.svg.Bytes()
}

func (c *chart) printf(format string, args ...any) { fmt.Fprintf(&c.svg, format+"\n", args...) }

func (c *chart) x(size float64) float64 {
	const margin = 30
	smallest, largest := c.points[0].size, c.points[len(c.points)-1].size
	return plotLeft + margin + (plotRight-plotLeft-margin)*math.Log(size/smallest)/math.Log(largest/smallest)
}

func (c *chart) y(speed float64) float64 { return plotBottom - (plotBottom-plotTop)*speed/c.fastest }

// axes draws a line at each multiple of step, and the size under each point.
func (c *chart) axes(step float64) {
	for speed := 0.0; speed <= c.fastest; speed += step {
		c.printf(`<path d="M%d %.1fH%d" stroke="#e1e4e8"/>`, plotLeft, c.y(speed), plotRight)
		c.printf(`<text x="%d" y="%.1f" text-anchor="end">%.0f</text>`, plotLeft-8, c.y(speed)+4, speed)
	}
	for i, p := range c.points {
		unit := math.Pow(10, math.Floor(math.Log10(p.size))-1) // leaves two digits
		label := fmt.Sprintf("%.0f", unit*math.Round(p.size/unit))
		if i == len(c.points)-1 {
			label += " (whole files)"
		}
		c.printf(`<text x="%.1f" y="%d" text-anchor="middle">%s</text>`, c.x(p.size), plotBottom+20, label)
	}
	c.printf(`<text x="%d" y="%d" text-anchor="middle">mean bytes in an input, on a log scale</text>`, (plotLeft+plotRight)/2, plotBottom+44)
}

// ratios writes a row at the height y: how many times as fast as its peer a contestant is at each point.
func (c *chart) ratios(y int, name, peer, color string) {
	for _, p := range c.points {
		c.printf(`<text x="%.1f" y="%d" text-anchor="middle" fill="%s">%.1f×</text>`, c.x(p.size), y, color, p.speeds.ratio(name, peer))
	}
	c.printf(`<text x="%d" y="%d" fill="%s">%s</text>`, plotRight+24, y, color, name)
}

// curve draws the speeds of one contestant, with its name at the end.
func (c *chart) curve(name, color string) {
	var corners []string
	var x, y float64
	for _, p := range c.points {
		x, y = c.x(p.size), c.y(p.speeds.of(name))
		corners = append(corners, fmt.Sprintf("%.1f,%.1f", x, y))
		c.printf(`<circle cx="%.1f" cy="%.1f" r="4" fill="%s"/>`, x, y, color)
	}
	c.printf(`<polyline points="%s" fill="none" stroke="%s" stroke-width="2.5"/>`, strings.Join(corners, " "), color)
	c.printf(`<text x="%.1f" y="%.1f" font-weight="bold" fill="%s">%s</text>`, x+10, y+4, color, name)
}
