package markers

import (
	"fmt"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
)

func BenchmarkReadSheet(b *testing.B) {
	label := func(n int) string { return fmt.Sprintf("%02d:%02d:%02d:%02d", n/90000, n/1500%60, n/25%60, n%25) }
	var ranges, points strings.Builder
	ranges.WriteString("Start,End,Name,Comment\n")
	points.WriteString("Timecode,Name,Comment\n")
	for i := range 300_000 {
		fmt.Fprintf(&ranges, "%s,%s,Shot %d,Checked\n", label(5*i), label(5*i+3), i)
		fmt.Fprintf(&points, "%s,Shot %d,Checked\n", label(5*i), i)
	}
	b.Run("ranges", func(b *testing.B) { benchmarkSheet(b, ranges.String()) })
	b.Run("points", func(b *testing.B) { benchmarkSheet(b, points.String()) })
}

// benchmarkSheet reads a sheet and ranges over its events.
func benchmarkSheet(b *testing.B, sheet string) {
	src := inMemory(sheet)
	b.ReportAllocs()
	for b.Loop() {
		doc, err := Read(src, CSV, at25, imf.Env{})
		if err != nil {
			b.Fatal(err)
		}
		for range doc.Events {
		}
	}
}
