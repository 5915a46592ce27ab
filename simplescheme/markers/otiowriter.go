package markers

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

// otioKey is where a marker's metadata has the parts that OTIO lacks.
const otioKey = "imf-tev"

var otioColours = []string{
	"red", "pink", "orange", "yellow", "green", "cyan", "blue", "purple", "magenta", "black", "white",
}

// writeOTIO writes a timeline whose markers lie over one track with a gap, in
// the schema versions that most programs read.
func writeOTIO(x *export) error {
	// OTIO's numbers are floats, which are whole numbers exactly up to 2^53.
	x.min, x.max = -1<<51, 1<<51
	x.rate = cmp.Or(x.opt.rate(), x.doc.EditRate)
	if err := x.survey(nil); err != nil {
		return err
	}
	if err := x.setStart(); err != nil {
		return err
	}
	rate := strings.TrimRight(big.NewRat(x.rate.Num, x.rate.Den).FloatString(15), "0")
	if strings.HasSuffix(rate, ".") {
		rate += "0"
	}
	time := func(n int64) string {
		return fmt.Sprintf(`{"OTIO_SCHEMA": "RationalTime.1", "rate": %s, "value": %d.0}`, rate, n)
	}
	span := func(start, end int64) string {
		return `{"OTIO_SCHEMA": "TimeRange.1", "start_time": ` + time(start) + `, "duration": ` + time(end-start) + "}"
	}
	const common = `"metadata": {}, "effects": [], "enabled": true`
	fmt.Fprintf(x.w, `{
  "OTIO_SCHEMA": "Timeline.1",
  "name": "Markers",
  "metadata": {},
  "global_start_time": %s,
  "tracks": {
    "OTIO_SCHEMA": "Stack.1", "name": "tracks", %s, "source_range": null,
    "markers": [`, time(x.start.Frames), common)
	comma := ""
	length := x.openEnd(0)
	err := x.each(allButImage, func(it exportEvent) error {
		colour := strings.ToLower(it.Colour)
		if slices.Contains(otioColours, colour) {
			it.Colour = ""
		} else {
			colour = otioColours[0]
		}
		_, err := fmt.Fprintf(x.w, `%s
      {
        "OTIO_SCHEMA": "Marker.2", "name": %s, "comment": %s, "color": %q, "metadata": %s,
        "marked_range": %s
      }`, comma, jsonString(it.Name), jsonString(it.Comment), strings.ToUpper(colour),
			otioMetadata(it.Marker), span(it.start, it.end))
		comma = ","
		length = max(length, it.end, it.start+1)
		return err
	})
	fmt.Fprintf(x.w, `
    ],
    "children": [{
      "OTIO_SCHEMA": "Track.1", "name": "V1", "kind": "Video", %s, "source_range": null, "markers": [],
      "children": [{
        "OTIO_SCHEMA": "Gap.1", "name": "", %[1]s, "markers": [],
        "source_range": %s
      }]
    }]
  }
}
`, common, span(0, length))
	return err
}

func otioMetadata(m Marker) string {
	var members, extra []string
	for _, p := range [...]Extra{{"kind", m.Kind}, {"colour", m.Colour}} {
		if p.Value != "" {
			members = append(members, jsonString(p.Name)+": "+jsonString(p.Value))
		}
	}
	if m.Intended {
		members = append(members, jsonString(intendedField)+": true")
	}
	for _, e := range m.Extra {
		extra = append(extra, `{"name": `+jsonString(e.Name)+`, "value": `+jsonString(e.Value)+"}")
	}
	if extra != nil {
		members = append(members, `"extra": [`+strings.Join(extra, ", ")+"]")
	}
	if members == nil {
		return "{}"
	}
	return `{"` + otioKey + `": {` + strings.Join(members, ", ") + "}}"
}

func jsonString(s string) string {
	quoted, _ := jsontext.AppendQuote(nil, s) // fitFields has made it valid UTF-8
	return string(quoted)
}
