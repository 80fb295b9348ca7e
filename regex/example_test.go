package regex_test

import (
	"fmt"
	"log"

	"github.com/lexer/lexer/regex"
)

func Example() {
	parser := regex.NewParser(map[string]string{"digit": `[0-9]`}, false, nil)
	pattern, err := parser.Parse(`^{digit}{2,4}`, false)
	if err != nil {
		log.Fatal(err)
	}
	repeat := pattern.Head
	fmt.Println("at the start of a line:", pattern.Place == regex.LineStart)
	fmt.Printf("from %d to %d of %c\n", repeat.Min, repeat.Max, repeat.Sub[0].Ranges)

	_, err = parser.Parse(`x{digt}`, false)
	fmt.Println(err)
	// Output:
	// at the start of a line: true
	// from 2 to 4 of [{0 9}]
	// `x{digt}`: no definition "digt" at offset 1
}
