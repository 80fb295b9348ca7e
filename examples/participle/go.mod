module github.com/lexer/lexer/examples/participle

go 1.26.0

require (
	github.com/alecthomas/participle/v2 v2.1.4
	github.com/lexer/lexer v0.0.0
	github.com/stretchr/testify v1.12.1
)

require (
	go.yaml.in/yaml/v3 v3.0.5 // indirect
	golang.org/x/exp v0.0.0-20261121134650-e1094eeca1b5 // indirect
	golang.org/x/sys v0.50.0 // indirect
	golang.org/x/text v0.44.0 // indirect
)

replace github.com/lexer/lexer => ../../
