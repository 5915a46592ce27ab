package format

import (
	"bytes"
	"io"
	"iter"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
	"github.com/imf-tev/imf-tev/trackfile"
)

// simpleFormat returns the format of one form of the Simple Scheme.
func simpleFormat(form simplescheme.Form, summary, extension string) Format {
	return Format{
		Name: string(form), form: form, Summary: summary, extensions: []string{extension},
		detect: func(src imf.Source) bool {
			if isOnlyTLCJSON(src) {
				return false
			}
			found, ok := simplescheme.Detect(src)
			return ok && found == form
		},
		read:  readSimple,
		check: checkSimple,
		write: func(w io.Writer, doc *simplescheme.Document, _ Options, _ imf.Env) error {
			return simplescheme.Write(w, doc, form)
		},
	}
}

// isOnlyTLCJSON reports whether src starts as TLC in JSON, with no sign of the Simple
// Scheme. The search for the scheme's properties would read the whole of such a file.
func isOnlyTLCJSON(src imf.Source) bool {
	_, head, _ := text.Sniff(src)
	for _, property := range []string{`"editRate"`, `"objects"`, `"events"`} {
		if bytes.Contains(head, []byte(property)) {
			return false
		}
	}
	if !bytes.Contains(head, []byte(`"TLCTrack"`)) {
		return false
	}
	form, _ := tlc.Detect(src)
	return form == tlc.JSON
}

func readSimple(src imf.Source, opt Options, env imf.Env) (*simplescheme.Document, error) {
	doc, err := simplescheme.Read(src, env)
	if err != nil {
		return nil, err
	}
	if err := opt.moveToStart(doc); err != nil {
		return nil, err
	}
	return simplescheme.Rescale(doc, opt.Rate, env), nil
}

func readTrackFile(src imf.Source, opt Options, env imf.Env) (*simplescheme.Document, error) {
	r, err := trackfile.NewReader(src, env)
	if err != nil {
		return nil, err
	}
	at := imf.Place{File: src.Name}
	_, isSimple := simplescheme.Detect(r.Document())
	if !isSimple && !slices.Contains(r.Descriptor.Schemes, simplescheme.URI) {
		return nil, at.Failf("the document is %.60q of the scheme %.100q, not Simple Scheme",
			r.Descriptor.MIMEType, r.Descriptor.Schemes).
			Advise("take it out with unwrap")
	}
	doc, err := simplescheme.Read(r.Document(), env)
	if err != nil {
		return nil, err
	}
	if r.Offset != nil {
		n, exact, err := doc.EditRate.Count(r.Offset)
		if err != nil || !exact {
			return nil, at.Failf("the MXF header moves the events by %s s, which is not a whole count at %s",
				r.Offset.RatString(), doc.EditRate).
				Advise("take the document out with unwrap and set its times yourself")
		}
		doc.Events = shiftEvents(doc.All(), big.NewInt(n))
	}
	doc.Resources = r.Resources
	return simplescheme.Rescale(doc, opt.Rate, env), nil
}

// shiftEvents adds a number to every count.
func shiftEvents(events iter.Seq2[simplescheme.Event, error], by *big.Int) iter.Seq2[simplescheme.Event, error] {
	return func(yield func(simplescheme.Event, error) bool) {
		for e, err := range events {
			for _, c := range []*simplescheme.Count{&e.Start, &e.End} {
				n := c.Big()
				if n != nil && err == nil {
					*c, err = simplescheme.ParseCount(n.Add(n, by).String())
				}
			}
			if !yield(e, err) || err != nil {
				return
			}
		}
	}
}
