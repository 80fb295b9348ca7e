module github.com/lexer/lexer/benchmarks

go 1.26.0

require (
	github.com/DataDog/go-sqllexer v0.2.7
	github.com/alecthomas/participle/v2 v2.1.4
	github.com/klauspost/compress v1.20.5
	github.com/lexer/lexer v0.0.0
	github.com/lexer/lexer/examples/participle v0.0.0
	github.com/tdewolff/parse/v2 v2.25.0
	github.com/vektah/gqlparser/v2 v2.5.64
	github.com/yuin/gopher-lua v1.1.2
	go.yaml.in/yaml/v3 v3.0.5
)

require (
	golang.org/x/exp v0.0.0-20261121134650-e1094eeca1b5 // indirect
	golang.org/x/sys v0.50.0 // indirect
	golang.org/x/text v0.44.0 // indirect
)

replace github.com/lexer/lexer => ../

replace github.com/lexer/lexer/examples/participle => ../examples/participle
