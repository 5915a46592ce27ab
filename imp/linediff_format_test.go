package imp

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestDiffIsFormattedAsByUdiff(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		var before, after string
		for i := range rng.IntN(40) {
			line := fmt.Sprintln(i)
			switch rng.IntN(20) {
			case 0:
				before += line
			case 1:
				after += line
			default:
				before += line
				after += line
			}
		}
		if rng.IntN(4) == 0 {
			before = strings.TrimSuffix(before, "\n")
			after = strings.TrimSuffix(after, "\n")
		}
		edits := udiff.Lines(before, after)
		want := testkit.Must(udiff.ToUnified("a", "b", before, edits, udiff.DefaultContextLines))
		if got := formatDiff("a", "b", before, edits); got != want {
			t.Fatalf("got\n%swant\n%s", got, want)
		}
	}
}
