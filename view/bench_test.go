package view

import (
	"fmt"
	"io"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/viewtest"
)

func BenchmarkWrite(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			src := viewtest.Document("25", viewtest.Numbered(n)...)
			for b.Loop() {
				testkit.NoError(b, Input(b.Context(), io.Discard, src, Options{}, imf.Env{}))
			}
		})
	}
}
