package markers

import (
	"fmt"
	"io"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// Whatever any reader accepts is a sound document, and every writer makes of
// it a list that reads again.
func FuzzRead(f *testing.F) {
	doc := document(fps25, event("25", "50", Marker{Name: "A", Comment: "b\nc", Extra: []Extra{{"x", "=y"}}}))
	for _, format := range writable {
		out, _ := write(f, doc, format, Options{})
		f.Add(out, uint8(0))
	}
	f.Add(finalCut(`<media id="c"><sequence><spine><gap>`+fcpMarker("1s")+`</gap></spine></sequence></media>`,
		`<ref-clip ref="c" offset="3600s" duration="9s"><conform-rate srcFrameRate="25"/></ref-clip>`), uint8(1))
	f.Add(otioTimeline("null", otioClip(1, 9, otioMarked(2, 1, ""))), uint8(2))
	f.Add("scene,timecode,frame,time (ms)\n0,00:00:00.0,0.0,0\n", uint8(0))
	f.Add("Start (s);Duration;Title\n-1,5;3f;A\n", uint8(3))
	f.Add("Dusk, 29.97 fps\nChapter,First Frame,Last Frame,Ende,Image\n1,0,24,0:01,a.png\nTotal\n", uint8(2))
	f.Add("FCM: DROP FRAME\n001 A V C 01:00:00:00 01:00:01:00 01:00:00:00 01:00:01:00\n* LOC: 01:00:00:10 RED A\n", uint8(2))
	f.Add("* LOC: 00:00:01:00 RED A\nb\n* Number Color Start Track Part Comment\n* 1 Red Ed 00:00:01:00 V1    x    A\n* b\n", uint8(0))
	f.Add("Ed\t25\tV1\tred\tA\rb\t1\n", uint8(0))
	f.Add(otioTimeline("null", otioClip(4, 9, `"metadata": {"Resolve_OTIO": NaN}, `+
		`"effects": [{"OTIO_SCHEMA": "LinearTimeWarp.1", "time_scalar": 2}], `+otioMarked(3, 1, ""))), uint8(1))
	f.Add(finalCut("", `<transition offset="3600s" duration="1s">`+fcpMarker("3600s")+`</transition>`), uint8(1))
	f.Add("Zeit,,Fehler\nvon,bis,\n0:01,0:02,\"\nalles,,B\nName,In,Out\nC,0:03,End\nSumme,0:01\n", uint8(0))
	f.Add("Title,Break 1 In,Break 1 Out,Break 2 In,Break 2 Out\nA,0:01,0:02,0:03,-\n", uint8(0))
	f.Add("0:0EB TT\n\n1\n\xe00:000V--> 00:00", uint8(0)) // no start, and rows of unequal width
	f.Add("Breaks,,\n0:01 - 0:02,0:03,0:04\n", uint8(0))
	f.Add("1. Dusk - 0:00\n[1:30-1:40] Lamp\n", uint8(1))
	options := []Options{at25, {}, composition(fps2997, "01:00:00;00", 10), {Rate: fps2398, Start: "10:00:00:00"}, {Rate: fps25, Columns: Columns{Start: "1:frames", Name: "2"}}}
	options = append(options, withEnds(withTimes(composition(fps25, "09:59:30:00", 10), TimesTimecode), EndsInclusive),
		withCounting(withTimes(composition(fps5994, "", 90), TimesClock), DropFrame), composition(fps2398, "00:59:50:00", 90))
	f.Add("29.97 DF\nStart TC,01:00:00:00\nSOM,EOM,Dur,Name\n1.00.00.00,1.00.09.29,2:12,A\n", uint8(2))
	f.Add("In,Out,Name\n0.416724537,0.416782407,A\n", uint8(5))
	f.Add("TC,Dur,Name\n1:00:05,0:10,A\n1:00:15 AM,0:10,B\n", uint8(7))
	f.Fuzz(func(t *testing.T, in string, choice uint8) {
		opt := options[int(choice)%len(options)]
		Detect(inMemory(in))
		for _, c := range codecs {
			doc, err := Read(inMemory(in), c.format, opt, imf.Env{OnReading: func(r imf.Reading) { _ = r.String() }})
			if err != nil || len(describe(t, doc)) == 0 {
				continue
			}
			if err := simplescheme.Write(io.Discard, doc, simplescheme.XML); err != nil {
				t.Fatalf("read as %s: %v", c.format, err)
			}
			for _, format := range writable {
				out, _ := write(t, doc, format, at25)
				if _, err := Read(inMemory(out), format, at25, imf.Env{}); err != nil {
					t.Fatalf("read as %s, written as %s: %v in %q", c.format, format, err, out)
				}
			}
		}
	})
}

func manyMarkers(n int) *simplescheme.Document {
	all := make([]simplescheme.Event, n)
	for i := range all {
		all[i] = event(fmt.Sprint(i), fmt.Sprint(i+1), Marker{Name: fmt.Sprint("Frame ", i), Comment: "A note, with a comma"})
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
