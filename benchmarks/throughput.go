package main

import (
	"math"
	"os"
	"slices"

	"github.com/klauspost/compress/zstd"

	"github.com/lexer/lexer/internal/workload"
)

func (b *bench) goSource() {
	input, err := workload.GoText()
	check(err)
	l := flat(workload.Go())
	result := race(slices.Concat(
		l.ours(input, scanString, scanReader, withPos, plainLoop),
		start(b.build(l, re2c, re2go, flex), input),
		[]contestant{readingOf(input), goScannerOn(input), participleOn(l, input)},
	)...)
	report([]string{"Go source"}, []speeds{result},
		[]string{scanString, scanReader, onlyReading, withPos, plainLoop, re2c, re2go, flex, goScanner, participleName},
		[2]string{scanString, re2c}, [2]string{scanReader, re2c}, [2]string{scanReader, scanString}, [2]string{withPos, goScanner})
}

var jsonFiles = []string{"twitter_status", "citm_catalog", "canada_geometry", "golang_source", "synthea_fhir"}

func (b *bench) json() {
	names := []string{scanString, scanReader, onlyReading, plainLoop, re2c, re2go, flex, tdewolff, participleName}
	l := flat(workload.JSON())
	programs := b.build(l, re2c, re2go, flex)
	var results []speeds
	mean := speeds{}
	for _, file := range jsonFiles {
		input := readJSON(file)
		results = append(results, race(slices.Concat(
			l.ours(input, scanString, scanReader, plainLoop),
			start(programs, input),
			[]contestant{readingOf(input), tdewolffOn(input), participleOn(l, input)},
		)...))
	}
	for _, name := range names {
		mean[name] = slices.Repeat([]float64{1}, *rounds)
		for _, r := range results {
			for round, speed := range r[name] {
				mean[name][round] *= math.Pow(speed, 1/float64(len(results)))
			}
		}
	}
	report(append(jsonFiles, "geometric mean"), append(results, mean), names,
		[2]string{scanString, re2c}, [2]string{scanReader, flex}, [2]string{scanReader, scanString})
}

func readJSON(name string) string {
	path, err := workload.GoSource("encoding/json/internal/jsontest/testdata/" + name + ".json.zst")
	check(err)
	packed, err := os.ReadFile(path)
	check(err)
	decoder, err := zstd.NewReader(nil)
	check(err)
	defer decoder.Close()
	data, err := decoder.DecodeAll(packed, nil)
	check(err)
	return string(data)
}

// compare races us against one generator on each trial.
func (b *bench) compare(trials []trial, ours []string, peer string, ratios ...[2]string) {
	var titles []string
	var results []speeds
	for _, t := range trials {
		input := t.input()
		titles = append(titles, t.name)
		results = append(results, race(append(t.ours(input, ours...), start(b.build(t.language, peer), input)...)...))
	}
	report(titles, results, append(ours, peer), ratios...)
}

func (b *bench) languages() {
	b.compare([]trial{csv(), serverLog()}, []string{scanString, scanReader}, re2c, [2]string{scanString, re2c})
}

func (b *bench) hard() {
	b.compare([]trial{switchByRules(), switchByParser(), backingUp(), quotes(), fixedWidth(), longStrings(), keywords()},
		[]string{scanString, plainLoop}, flex, [2]string{scanString, plainLoop}, [2]string{scanString, flex})
}

// headers races us against re2c on C, whose comments can be longer than a block.
func (b *bench) headers() {
	files, err := workload.Files(".h", nil, "/usr/include/linux")
	check(err)
	input, l := workload.Join(files), flat(workload.C())
	result := race(append(l.ours(input, scanString), start(b.build(l, re2c), input)...)...)
	report([]string{"C headers"}, []speeds{result}, []string{scanString, re2c}, [2]string{scanString, re2c})
}
