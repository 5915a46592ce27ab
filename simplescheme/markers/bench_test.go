package markers

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/simplescheme"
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

func manyMarkers(n int) *simplescheme.Document {
	all := make([]simplescheme.Event, n)
	for i := range all {
		marker := Marker{Name: fmt.Sprint("Frame ", i), Comment: "A note, with a comma"}
		all[i] = event(fmt.Sprint(i), fmt.Sprint(i+1), marker)
	}
	return document(fps25, all...)
}

func BenchmarkRead(b *testing.B) {
	for _, n := range []int{20_000, 200_000} {
		doc := manyMarkers(n)
		for _, format := range writable {
			b.Run(fmt.Sprint(format, "/", n), func(b *testing.B) {
				out, _ := write(b, doc, format, Options{})
				b.SetBytes(int64(len(out)))
				for src := inMemory(out); b.Loop(); {
					if _, err := Read(src, format, composition(fps25, "00:00:00:00", 180), imf.Env{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	doc := manyMarkers(200_000)
	for _, format := range writable {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				if err := Write(io.Discard, doc, format, Options{}, imf.Env{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
