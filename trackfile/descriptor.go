package trackfile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"golang.org/x/text/encoding/ianaindex"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// maxText bounds, in bytes, an id or a MIME type that we write. It keeps the
// header of a file with MaxResources within what readers take.
const maxText = 1024

// A reporter takes the findings of the checks that reading, validating and
// writing share.
type reporter func(imf.Finding)

// A refusal turns the first of some findings into an error.
type refusal struct{ err error }

func (r *refusal) report(f imf.Finding) {
	if r.err == nil {
		r.err = rule.Refusal(f)
	}
}

// checkValues checks the descriptor's texts. Empty ones are left to the caller.
func (d Descriptor) checkValues(at imf.Place, report reporter) {
	if d.MIMEType != "" && !filetype.Valid(d.MIMEType) {
		report(rule.TrackMIMESyntax.At(at, "the document's MIME type %.100q is not of the form type/subtype",
			d.MIMEType))
	}
	checkEncodingName(d.Encoding, at, report)
	seen := map[string]bool{}
	for i, uri := range d.Schemes {
		switch {
		case !text.IsURI(uri):
			report(rule.TrackSchemeSyntax.At(at, "the scheme %.100q is not a URI", uri))
		case uri == draftSchemeURI:
			report(rule.TrackSchemeObsolete.At(at, "the scheme %s is now %s", uri, simplescheme.URI))
		case seen[uri]:
			report(rule.TrackSchemeOrder.At(at, "the scheme %.100q is listed twice", uri))
		case i > 0 && d.Schemes[0] == simplescheme.URI:
			report(rule.TrackSchemeOrder.At(at, "the scheme %.100q is listed as a parent of the Simple Scheme", uri))
		}
		seen[uri] = true
	}
}

func checkEncodingName(name string, at imf.Place, report reporter) {
	if name == "" {
		return
	}
	if !isEncName(name) {
		report(rule.TrackEncodingName.At(at, "%.100q is not the name of an encoding", name))
		return
	}
	if _, err := ianaindex.IANA.Encoding(name); err != nil {
		report(rule.TrackEncodingUnknown.At(at, "the encoding %.100q is not a registered name", name))
	}
}

// checkResource checks a sub-descriptor's texts; seen holds the ids before it.
func checkResource(res imf.Resource, seen map[string]bool, at imf.Place, report reporter) {
	switch {
	case res.ID == "":
		report(rule.TrackResourceID.At(at, "a resource has an empty id"))
	case seen[res.ID]:
		report(rule.TrackResourceID.At(at, "two resources have the id %.100q", res.ID))
	}
	seen[res.ID] = true
	if !filetype.Valid(res.MIMEType) {
		report(rule.TrackMIMESyntax.At(at, "the MIME type %.100q of %s is not of the form type/subtype",
			res.MIMEType, resourceLabel(res.ID)))
	}
}

// checkResourceType compares a resource's first bytes with its MIME type.
func checkResourceType(res imf.Resource, head []byte, at imf.Place, report reporter) {
	if t := filetype.Named(res.MIMEType); t.Excludes(head) {
		report(rule.TrackResourceMIME.At(at, "%s is said to be %s but looks like %s",
			resourceLabel(res.ID), t.MIME, filetype.Detect(head, "")))
	}
}

// isEncName applies the production EncName of XML 1.0.
func isEncName(s string) bool { return text.IsToken(s, "._-") }

func (d Descriptor) listsSimpleScheme() bool {
	return slices.Contains(d.Schemes, simplescheme.URI) || slices.Contains(d.Schemes, draftSchemeURI)
}

// fitsMXF reports whether the terms of a valid rate fit in 32 bits.
func fitsMXF(r imf.Rate) bool { return max(r.Num, r.Den) <= math.MaxInt32 }

// checkWritable refuses a header that would not give a conforming file.
func (h Header) checkWritable() error {
	switch {
	case !h.EditRate.Valid() || !fitsMXF(h.EditRate):
		return imf.Failf("the edit rate %s is not two numbers from 1 to %d, as MXF needs", h.EditRate, math.MaxInt32).
			Advise("convert the events to another rate")
	case h.Duration <= 0:
		return imf.Failf("the duration %d is not positive", h.Duration).Advise("give a longer one")
	case h.MIMEType == "" || h.Encoding == "" || len(h.Schemes) == 0 || h.DocumentSize <= 0:
		return errors.New("a track file needs a document, its MIME type, its encoding and a scheme")
	case len(h.Resources) > MaxResources:
		return tooManyResources("")
	}
	var refused refusal
	h.checkValues(imf.Place{}, refused.report)
	texts := append([]string{h.MIMEType}, h.Schemes...)
	seen := map[string]bool{}
	for _, res := range h.Resources {
		if res.Size < 0 {
			return fmt.Errorf("%s has a negative size", resourceLabel(res.ID))
		}
		checkResource(res, seen, imf.Place{}, refused.report)
		texts = append(texts, res.ID, res.MIMEType)
	}
	for _, s := range texts {
		if len(s) > maxText {
			return imf.Failf("%.40q... is past the limit of %d bytes for an id, a MIME type or a scheme", s, maxText).
				Advise("shorten it")
		}
		if err := xmlscan.CheckText(s); err != nil {
			return imf.Failf("%.100q could not be repeated in a CPL: %w", s, err).Advise("change it")
		}
	}
	return refused.err
}
