package preimage_test

import (
	"context"
	"fmt"
	"log"

	"eden/life"
	"eden/preimage"
)

func ExampleCheck() {
	glider, _ := life.FromRows(".O.", "..O", "OOO")
	result, err := preimage.Check(context.Background(), life.Conway, glider, preimage.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, life.Conway.Precedes(result.Predecessor, glider))
	// Output: has-predecessor true
}

func ExampleShrink() {
	// Here only a lone cell survives and none is born, so no live cells touch.
	rule, _ := life.ParseRule("B/S0")
	garden, _ := life.FromRows("O...", "..OO")
	orphan, err := preimage.Shrink(context.Background(), rule, garden, preimage.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(orphan.Pattern)
	// Output:
	// ????
	// ??OO
}

func ExampleChecker() {
	rule, _ := life.ParseRule("B/S0")
	checker := preimage.NewChecker(rule, preimage.Grid{{0, 1, 2, 1, 0}}, preimage.FastEncoding)
	fmt.Println(checker.Check(context.Background(), []bool{true, false, true}))
	fmt.Println(checker.Check(context.Background(), []bool{false, true, true}), checker.Core())
	// Output:
	// has-predecessor
	// garden [1 2]
}

func ExampleReversal_Solve() {
	block, _ := life.FromRows("OO", "OO")
	reversal := preimage.Reversal{Rule: life.Conway, Target: block, Generations: 1, Margin: 1}
	ancestry, err := reversal.Solve(context.Background(), preimage.ReverseOptions{Minimize: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(ancestry.History[0].Live(), ancestry.Optimal)
	// Output: 3 true
}

func ExamplePast_Count() {
	cell, _ := life.FromRows("O")
	past := preimage.Past{Rule: life.Conway, Target: cell, Generations: 1}
	count, _ := past.Count(context.Background(), preimage.PastOptions{})
	fmt.Println(count)
	// Output: 140
}

func ExampleReversal_Nearest() {
	board, _ := life.FromRows("OOO", "OO.", "OOO")
	r := preimage.Reversal{Rule: life.Conway, Target: board, Edge: life.Torus, Generations: 1}
	nearest, _ := r.Nearest(context.Background(), preimage.NearestOptions{})
	fmt.Println(nearest.Distance, nearest.Optimal)
	// Output: 1 true
}
