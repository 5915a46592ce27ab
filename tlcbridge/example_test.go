package tlcbridge_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

func ExampleLabelAt() {
	rate := imf.Rate{Num: 25, Den: 1}
	track := &tlc.Track{EditRate: rate, Segments: []tlc.Segment{{
		Start:    100,
		Duration: new(int64(500)),
		Label: &tlc.Label{Items: []tlc.Item{
			&tlc.SourceName{Name: "A001C003"},
			&tlc.BasicTimecode{Dynamic: tlc.Dynamic{Rate: rate}, Start: 10 * 60 * 60 * 25, Base: 25},
		}},
	}}}
	doc, err := tlcbridge.FromTLC([]*tlc.Track{track}, imf.Rate{}, imf.Env{})
	if err != nil {
		log.Fatal(err)
	}
	for e, err := range doc.All() {
		if err != nil {
			log.Fatal(err)
		}
		label, err := tlcbridge.LabelAt(e, big.NewRat(5, 2))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(e.Start, e.End, label)
	}
	// Output: 100 600 10:00:02:12 A001C003
}

// The items of an event, such as one that plays in a package, as Go values.
func Example_items() {
	src := imf.NewSource("events.json", []byte(`{
		"id": "urn:uuid:0b6f3c1e-7a52-4d19-9c44-5e2d8f1a6b70", "editRate": "25 1",
		"events": [{"id": "a", "startCount": "0", "urn:imf-tev:scheme:tlc:1": {
			"DMFramework": {"TLCItems": [{"class": "TLCSourceName", "TLCName": "A001C003"}]}
		}}]}`))
	doc, err := simplescheme.Read(src, imf.Env{})
	if err != nil {
		log.Fatal(err)
	}
	for e, err := range doc.All() {
		if err != nil {
			log.Fatal(err)
		}
		var s tlc.Segment
		if err := tlc.UnmarshalFields(e.Fields.In(tlcbridge.TLCURI), &s); err != nil {
			log.Fatal(err)
		}
		if source, ok := s.Label.Items[0].(*tlc.SourceName); ok {
			fmt.Println(source.Name)
		}
	}
	// Output: A001C003
}
