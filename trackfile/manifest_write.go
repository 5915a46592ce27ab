package trackfile

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// writeManifest describes the files that [fileNames] has named.
func writeManifest(w io.Writer, r *Reader, names []string, env imf.Env) error {
	out := bufio.NewWriter(w)
	replaced := 0
	escape := func(s string) []byte {
		if xmlscan.CheckText(s) != nil {
			replaced++
		}
		return xmlscan.AppendAttr(nil, s)
	}
	// tag writes a line with the attributes that have a value, or that bmx requires.
	// They are given as pairs of name and value.
	tag := func(start, end string, attrs ...string) {
		out.WriteString(start)
		for i := 0; i < len(attrs); i += 2 {
			name, value := attrs[i], attrs[i+1]
			required := name == "mime_type" || name == "character_encoding"
			if value != "" || required {
				fmt.Fprintf(out, ` %s="%s"`, name, escape(value))
			}
		}
		out.WriteString(end + "\n")
	}
	d := r.Descriptor
	tag("<?xml", "?>", "version", "1.0", "encoding", "UTF-8")
	tag("<manifest", ">", "xmlns", manifestNamespace)
	tag("  <file", ">",
		"path", names[0],
		"mime_type", d.MIMEType,
		"character_encoding", d.Encoding,
		"start", r.manifestStart(env))
	out.WriteString("    <event_schemes>\n")
	for _, uri := range d.Schemes {
		fmt.Fprintf(out, "      <uri>%s</uri>\n", escape(uri))
	}
	out.WriteString("    </event_schemes>\n  </file>\n")
	if len(r.Resources) > 0 {
		out.WriteString("  <ancillary_resources>\n")
		for i, res := range r.Resources {
			tag("    <resource", "/>", "path", names[i+1], "id", res.ID, "mime_type", res.MIMEType)
		}
		out.WriteString("  </ancillary_resources>\n")
	}
	var duration string
	if d.Duration > 0 {
		duration = strconv.FormatInt(d.Duration, 10)
	}
	tag("  <?"+timingTarget, "?>", "edit_rate", d.EditRate.String(), "duration", duration)
	out.WriteString("</manifest>\n")
	if replaced > 0 {
		env.Report(rule.TrackManifestText.At(imf.Place{File: manifestName},
			"values with characters that XML cannot hold, now U+FFFD: %d", replaced))
	}
	return out.Flush()
}

// manifestStart gives the Offset in whole edit units. A fraction is rounded away
// from zero, so that the shift is not lost.
func (r *Reader) manifestStart(env imf.Env) string {
	if r.Offset == nil {
		return ""
	}
	units := new(big.Rat).Quo(r.Offset, r.Descriptor.EditRate.Seconds(1))
	whole := new(big.Int).Quo(units.Num(), units.Denom())
	if !units.IsInt() {
		whole.Add(whole, big.NewInt(int64(units.Sign())))
		env.Report(rule.ManifestStartRounded.At(imf.Place{File: manifestName},
			"the shift of %s edit units is written as %s", units.RatString(), whole))
	}
	return whole.String()
}
