package markers

import (
	"fmt"
	"strings"

	"github.com/imf-tev/imf-tev/internal/rule"
)

// writeEDL writes DaVinci Resolve's "Timeline Markers to EDL": an event of one frame
// for each marker, with the marker on the line below.
func writeEDL(x *export) error {
	if err := x.useLabels(); err != nil {
		return err
	}
	mode := "NON-DROP FRAME"
	if x.start.Drop {
		mode = "DROP FRAME"
	}
	fmt.Fprintf(x.w, "TITLE: Markers\r\nFCM: %s\r\n\r\n", mode)
	fit := func(s string) string {
		if strings.Contains(s, "|") {
			x.notes.count(rule.MarkersText, 0, "texts whose | became ¦, since | separates the parts of an EDL marker")
		}
		return strings.ReplaceAll(x.oneLine(s), "|", "¦")
	}
	n := 0
	return x.each(holds{comment: true, colour: true}, func(it exportEvent) error {
		n++
		in, out := x.label(it.start), x.label(it.start+1)
		fmt.Fprintf(x.w, "%03d  001      V     C        %s %s %[2]s %[3]s  \r\n", n, in, out)
		comment := fit(it.Comment)
		colour := capitalised(x.colour(it.Colour, resolveColours))
		_, err := fmt.Fprintf(x.w, "%s |C:ResolveColor%s |M:%s |D:%d\r\n\r\n",
			comment, colour, fit(it.Name), x.lengthOf(it))
		return err
	})
}
