package simplescheme

import (
	"math/big"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestDocumentAt(t *testing.T) {
	doc := &Document{EditRate: imf.Rate{Num: 25, Den: 1}, Events: EventsOf(
		Event{ID: "s"},
		Event{ID: "h", End: At(0)},
		Event{ID: "r", Start: At(0), End: At(25)},
		Event{ID: "i", Start: At(25), End: At(25)},
		Event{ID: "t", Start: At(25)},
	)}
	for hundredths, want := range map[int64]string{-1: "sh", 0: "sr", 99: "sr", 100: "sit", 103: "sit", 104: "st"} {
		at, err := doc.At(big.NewRat(hundredths, 100))
		testkit.NoError(t, err)
		got := ""
		for e := range at.Events {
			got += e.ID
		}
		if got != want {
			t.Errorf("at %d/100 s: got %s, want %s", hundredths, got, want)
		}
	}
}

func TestDocumentAtFrame(t *testing.T) {
	fine := &Document{EditRate: imf.Rate{Num: 1000, Den: 1}, Events: EventsOf(
		Event{ID: "p", Start: At(1030), End: At(1030)},
		Event{ID: "s", Start: At(2010), End: At(2030)},
		Event{ID: "r", Start: At(3030), End: At(4030)},
		Event{ID: "w", Start: At(5000), End: At(5040)},
	)}
	coarse := &Document{EditRate: imf.Rate{Num: 1, Den: 1}, Events: EventsOf(
		Event{ID: "p", Start: At(5), End: At(5)},
		Event{ID: "r", Start: At(6), End: At(7)},
	)}
	fps25 := imf.Rate{Num: 25, Den: 1}
	for doc, frames := range map[*Document]map[int64]string{
		fine: {24: "", 25: "p", 26: "", 50: "s", 51: "", 74: "", 75: "r", 100: "r", 101: "", 124: "", 125: "w",
			126: ""},
		coarse: {124: "", 125: "p", 126: "", 149: "", 150: "r", 174: "r", 175: ""},
	} {
		for frame, want := range frames {
			at, err := doc.AtFrame(fps25.Seconds(frame), fps25)
			testkit.NoError(t, err)
			got := ""
			for e := range at.Events {
				got += e.ID
			}
			if got != want {
				t.Errorf("events at %s, frame %d: got %q, want %q", doc.EditRate, frame, got, want)
			}
		}
	}
}
