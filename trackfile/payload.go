package trackfile

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/internal/jsonscan"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// A payload is a document with what reading it shows, which the descriptor may contradict.
type payload struct {
	src        imf.Source
	noValidate bool
	partial    bool // src is only the document's start

	checked   *simplescheme.Summary    // as in WrapOptions
	eachEvent func(simplescheme.Event) // may be nil

	// What examine finds.
	head            []byte // the start as UTF-8
	isXML           bool
	encoding        text.Encoding // without a Name if there is a decodeErr
	decodeErr       error
	binary          bool
	simple          *simplescheme.Summary // nil for any other kind of document
	resemblesSimple bool                  // it was taken for the Simple Scheme at first
}

// examine finds the kind and the encoding of the document, and reports the faults of
// a Simple Scheme one. The descriptor, which may be incomplete, settles doubtful cases.
func (p *payload) examine(ctx context.Context, d Descriptor, env imf.Env) (err error) {
	p.src = source.WithContext(ctx, p.src)
	p.encoding, p.head, err = text.Sniff(p.src)
	if err != nil && !isUndecodable(err) {
		return err
	}
	p.head = bytes.TrimSpace(p.head)
	_, hasRoot := xmlscan.Root(p.head)
	p.isXML = hasRoot || bytes.HasPrefix(p.head, []byte("<?xml"))
	if p.looksSimple(d) {
		if err := p.examineSimple(ctx, d, env); err != nil {
			return err
		}
		if p.simple != nil {
			return nil
		}
	}
	p.binary = p.src.Size == 0 || bytes.ContainsFunc(p.head, filetype.IsBinary)
	if p.binary {
		return nil
	}
	return p.examineText()
}

// isUndecodable tells a fault in the text from a failure to read it.
func isUndecodable(err error) bool {
	_, _, ok := text.Malformed(text.Decoding(err))
	return ok
}

func (p *payload) looksSimple(d Descriptor) bool {
	if _, ok := simplescheme.Detect(p.src); ok {
		return true
	}
	return d.listsSimpleScheme() && bytes.HasPrefix(p.head, []byte("{"))
}

func (p *payload) examineSimple(ctx context.Context, d Descriptor, env imf.Env) error {
	// JSON has no namespace, so a house format may share the member names. If
	// it is fully described as something else, it has to conform to count.
	describedAsOther := len(d.Schemes) > 0 && !d.listsSimpleScheme() && d.EditRate.Valid()
	mustConform := describedAsOther && !p.isXML
	if mustConform {
		env.OnFinding = nil
	}
	summary, err := p.summarise(ctx, env)
	if err != nil {
		return err
	}
	// A document that was cut off is never valid, so there an edit rate is enough.
	conforms := summary.Valid || (p.partial && summary.EditRate.Valid())
	if mustConform && !conforms {
		p.resemblesSimple = true
		return nil
	}
	p.simple = &summary
	if summary.Encoding != "" || !p.noValidate {
		p.encoding.Name = summary.Encoding
	}
	return nil
}

func (p *payload) summarise(ctx context.Context, env imf.Env) (simplescheme.Summary, error) {
	if p.checked != nil {
		return *p.checked, nil
	}
	return simplescheme.CheckEach(ctx, p.src, p.eachEvent, env)
}

func (p *payload) examineText() (err error) {
	p.encoding, err = text.Detect(p.src)
	if err != nil {
		if !isUndecodable(err) {
			return err
		}
		p.encoding.Name = ""
		p.decodeErr = err
	}
	hasNUL := func(b []byte) bool { return bytes.IndexByte(b, 0) >= 0 }
	p.binary, err = anyChunk(p.encoding.Reader(p.src), hasNUL)
	return err
}

// anyChunk reads r a buffer at a time, and reports whether match is true of any.
func anyChunk(r io.Reader, match func([]byte) bool) (bool, error) {
	buf := make([]byte, 64<<10)
	for {
		n, err := r.Read(buf)
		switch {
		case match(buf[:n]):
			return true, nil
		case err == io.EOF:
			return false, nil
		case err != nil:
			return false, err
		}
	}
}

// mimeType detects the document's type from its content, or from its file name where
// the content does not tell.
func (p *payload) mimeType() string {
	if p.simple != nil && p.simple.MIMEType != "" {
		return p.simple.MIMEType
	}
	named := filetype.OfFile(p.src.Name)
	values := p.jsonValues()
	switch {
	case named.MIME == "text/html" || named.MIME == filetype.YAML:
		return named.MIME
	case p.isXML:
		return filetype.XML
	case values == 1 && named.MIME != filetype.JSONLines:
		return filetype.JSON
	case values > 0:
		return filetype.JSONLines
	case bytes.HasPrefix(p.head, []byte("WEBVTT")):
		return "text/vtt"
	case named.IsText:
		return named.MIME
	case bytes.HasPrefix(p.head, []byte("%YAML")) || bytes.HasPrefix(p.head, []byte("---")):
		return filetype.YAML
	}
	return filetype.Text
}

// jsonValues counts the JSON objects and arrays that begin in the head, or
// gives 0 if it holds anything else.
func (p *payload) jsonValues() (n int) {
	head := bytes.NewReader(bytes.ToValidUTF8(p.head, []byte("?")))
	d := jsontext.NewDecoder(head)
	for ; ; n++ {
		kind := d.PeekKind()
		err := d.SkipValue()
		switch {
		case err == io.EOF:
			return n
		case kind != '{' && kind != '[':
			return 0
		case errors.Is(err, io.ErrUnexpectedEOF):
			return n + 1
		case err != nil:
			return 0
		}
	}
}

// check compares the descriptor with the document (8.6.1, B.2).
func (p *payload) check(ctx context.Context, d Descriptor, at imf.Place, report reporter) error {
	if p.binary {
		report(p.notText(at))
		return nil
	}
	fits, err := p.fitsEncoding(d.Encoding)
	if err != nil {
		return err
	}
	if !fits {
		report(rule.TrackEncodingMismatch.At(at, "the encoding is given as %.100q, but the document is %s",
			d.Encoding, p.describeEncoding()))
	}
	switch {
	case p.simple != nil:
		p.checkSimple(d, at, report)
	case d.listsSimpleScheme():
		report(rule.TrackSchemeMismatch.At(at,
			"the schemes include the Simple Scheme, but the document is not a Simple Scheme document"))
	case p.decodeErr == nil && !p.noValidate:
		err := p.parse(d.MIMEType)
		if fault, cause, ok := text.Malformed(err); ok {
			report(rule.TrackMIMEMismatch.At(fault, "the document is not %.100s: %s", d.MIMEType, cause))
		}
	}
	return ctx.Err()
}

func (p *payload) notText(at imf.Place) imf.Finding {
	if p.src.Size == 0 {
		return rule.TrackNotText.At(at, "the document is empty")
	}
	return rule.TrackNotText.At(at, "the document is binary data, not text")
}

func (p *payload) checkSimple(d Descriptor, at imf.Place, report reporter) {
	s := p.simple
	typeFits := filetype.IsJSON(d.MIMEType)
	if p.isXML {
		typeFits = filetype.IsXML(d.MIMEType)
	}
	if filetype.Valid(d.MIMEType) && !typeFits {
		report(rule.TrackMIMEMismatch.At(at, "the MIME type is given as %.100q, but the document is %s",
			d.MIMEType, p.mimeType()))
	}
	if len(d.Schemes) > 0 && !d.listsSimpleScheme() {
		report(rule.TrackSchemeUnlisted.At(at, "the schemes do not include %s", simplescheme.URI))
	}
	if !s.EditRate.Valid() || !d.EditRate.Valid() {
		return
	}
	isBounded := d.Duration > 0 && d.Duration < longestDuration
	if !s.EditRate.Equal(d.EditRate) {
		report(rule.TrackEditRate.At(at, "the edit rate is given as %s, but the document's editRate is %s",
			d.EditRate, s.EditRate))
	} else if isBounded && s.Last.Compare(simplescheme.At(d.Duration)) > 0 {
		report(rule.TrackDurationShort.At(at, "the duration is given as %d edit units, but the events go on to %.40s",
			d.Duration, s.Last))
	}
}

// parse reads the whole document if its type is XML or JSON, and returns the error
// that ends that: io.EOF if it is well-formed.
func (p *payload) parse(mimeType string) error {
	r := p.encoding.Reader(p.src)
	switch {
	case filetype.IsXML(mimeType) && !bytes.Contains(p.head, []byte("<!DOCTYPE")): // a DTD may define entities
		s := xmlscan.New(p.src.Name, r)
		for {
			if _, err := s.Next(); err != nil {
				return err
			}
		}
	case filetype.IsJSON(mimeType):
		d := jsonscan.New(p.src.Name, r)
		if err := d.SkipValue(); err != nil {
			return err
		}
		if _, err := d.ReadToken(); err != nil {
			return err
		}
		return text.Malformedf(d.Place(), "a second JSON value begins here, as in %s", filetype.JSONLines)
	}
	return nil
}
