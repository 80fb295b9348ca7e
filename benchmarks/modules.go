package main

import (
	"encoding/json"
	"log"
	"os/exec"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/lexer/lexer/internal/workload"
)

// The modules whose lexers are ported. Their tests are our inputs.
const (
	sqlModule     = "github.com/DataDog/go-sqllexer"
	graphQLModule = "github.com/vektah/gqlparser/v2"
	luaModule     = "github.com/yuin/gopher-lua"
)

// moduleFiles returns the texts of a required module's files that have the extension.
func moduleFiles(module, extension string) []string {
	dir, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", module).Output()
	if err != nil {
		log.Fatalf("go list -m %s: %v (run this in the directory benchmarks)", module, err)
	}
	return newCorpus(workload.Files(extension, nil, strings.TrimSpace(string(dir)))).texts
}

// sqlQueries returns the input of each of go-sqllexer's cases.
func sqlQueries() (queries []string) {
	for _, text := range moduleFiles(sqlModule, ".json") {
		var test struct{ Input string }
		check(json.Unmarshal([]byte(text), &test))
		queries = append(queries, test.Input)
	}
	return queries
}

// graphQLQueries returns the query of each of gqlparser's cases that has one.
func graphQLQueries() (queries []string) {
	var visit func(*yaml.Node)
	visit = func(n *yaml.Node) {
		for i, child := range n.Content {
			if n.Kind == yaml.MappingNode && i%2 == 1 && n.Content[i-1].Value == "query" {
				queries = append(queries, child.Value)
			}
			visit(child)
		}
	}
	for _, text := range moduleFiles(graphQLModule, ".yml") {
		var root yaml.Node
		check(yaml.Unmarshal([]byte(text), &root))
		visit(&root)
	}
	return queries
}
