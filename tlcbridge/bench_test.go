package tlcbridge_test

import (
	"fmt"
	"io"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

// manySegments returns a track like that of ST 2134 8.7, but longer.
func manySegments(n int64) []*tlc.Track {
	tracks := trackOf(fps2997)
	for i := range n {
		item := timecodeAt(fps2997, i*7919, true)
		item.Duration = new(int64(100))
		s := segmentOf(i*100, 100, item)
		s.Scheme = tlc.BasicTimecodeProfile
		tracks[0].Segments = append(tracks[0].Segments, s)
	}
	return tracks
}

func eachSizeAndForm(b *testing.B, run func(b *testing.B, tracks []*tlc.Track, form tlc.Form)) {
	for _, n := range []int64{10_000, 100_000} {
		for _, form := range labelForms {
			b.Run(fmt.Sprint(form, "/", n), func(b *testing.B) {
				b.ReportAllocs()
				run(b, manySegments(n), form)
			})
		}
	}
}

func BenchmarkTLCToEvents(b *testing.B) {
	eachSizeAndForm(b, func(b *testing.B, tracks []*tlc.Track, form tlc.Form) {
		src := writeLabels(tracks, form)
		for b.Loop() {
			read := testkit.Must(tlc.Read(src, form, tlc.Options{}, imf.Env{}))
			doc := testkit.Must(tlcbridge.FromTLC(read, imf.Rate{}, imf.Env{}))
			testkit.NoError(b, simplescheme.Write(io.Discard, doc, simplescheme.XML))
		}
	})
}

func BenchmarkEventsToTLC(b *testing.B) {
	eachSizeAndForm(b, func(b *testing.B, tracks []*tlc.Track, form tlc.Form) {
		written := testkit.Must(tlcbridge.FromTLC(tracks, imf.Rate{}, imf.Env{}))
		src := imf.NewSource("events", writeEvents(written, simplescheme.XML))
		for b.Loop() {
			doc := testkit.Must(simplescheme.Read(src, imf.Env{}))
			restored := testkit.Must(tlcbridge.ToTLC(doc, imf.Env{}))
			testkit.NoError(b, tlc.Write(io.Discard, restored, form, imf.Env{}))
		}
	})
}
