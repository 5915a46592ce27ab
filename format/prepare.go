package format

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
)

// WrapOptions say how an input becomes the content of a track file.
type WrapOptions struct {
	Options

	// To is "xml" or "json". By default a Simple Scheme document keeps its
	// form, and anything that must be converted becomes XML.
	To string

	// Descriptor holds values that replace those of the input. Schemes without
	// the Simple Scheme mean that other text is wrapped as it is.
	trackfile.Descriptor

	// Resources join those that the input brings.
	Resources []imf.Resource

	// NoValidate stores a Simple Scheme document without checking it, so Mend has no effect.
	NoValidate bool

	// Mend lets a Simple Scheme document be rewritten if it only nearly
	// conforms or is not at Rate. Otherwise its bytes are never changed, unless
	// To names the other form.
	Mend bool
}

// Prepared is content for [trackfile.Wrap]. Close it once it has been wrapped.
type Prepared struct {
	trackfile.Content

	// Checked is for [trackfile.WrapOptions]. It is nil unless preparing had to check
	// the Document, and found nothing to report.
	Checked *simplescheme.Summary

	open []io.Closer
}

// Close releases the files that the content is read from, except the input.
func (p *Prepared) Close() (err error) {
	for _, c := range p.open {
		err = errors.Join(err, c.Close())
	}
	p.open = nil
	return err
}

// Prepare makes any input ready for wrapping. It follows a bmx manifest, opens
// a track file, converts what is in another format, and leaves the rest as it is.
func Prepare(ctx context.Context, src imf.Source, opt WrapOptions, env imf.Env) (*Prepared, error) {
	opt.To = strings.ToLower(opt.To)
	if opt.To != "" && simplescheme.Form(opt.To).MIMEType() == "" {
		return nil, imf.Failf("a track file cannot hold the format %.40q", opt.To).
			Advise("give %s xml or %s json", imf.OptionTo, imf.OptionTo)
	}
	p := &Prepared{Content: trackfile.Content{Document: src}}
	if err := p.fill(ctx, opt, env); err != nil {
		p.Close()
		return nil, err
	}
	return p, nil
}

func (p *Prepared) fill(ctx context.Context, opt WrapOptions, env imf.Env) error {
	unpacked, err := p.unpack(opt, env)
	if err != nil {
		return err
	}
	if unpacked {
		opt.From = ""
	}
	if len(opt.Schemes) > 0 {
		p.Schemes = opt.Schemes
	}
	decision, err := p.decide(ctx, opt, env)
	switch {
	case err != nil:
		return err
	case decision.To != "":
		if err := p.convert(ctx, decision.To, opt.Options, env); err != nil {
			return err
		}
	case opt.Rate.Valid():
		p.EditRate = opt.Rate
	case decision.Summary.Valid:
		p.EditRate = cmp.Or(p.EditRate, decision.Summary.EditRate)
	}
	if decision.faultless {
		p.Checked = &decision.Summary
	}
	if _, isSimple := simplescheme.Detect(p.Document); !isSimple {
		p.EditRate = cmp.Or(p.EditRate, opt.Timeline.Rate)
	}
	p.EditRate = cmp.Or(opt.EditRate, p.EditRate)
	p.Duration = cmp.Or(opt.Duration, p.Duration)
	p.MIMEType = cmp.Or(opt.MIMEType, p.MIMEType)
	p.Encoding = cmp.Or(opt.Encoding, p.Encoding)
	p.Resources = slices.Concat(p.Resources, opt.Resources)
	return nil
}

// unpack replaces a manifest or a track file with what it holds.
func (p *Prepared) unpack(opt WrapOptions, env imf.Env) (bool, error) {
	src := source.WithMemo(p.Document)
	switch {
	case opt.From == "" && trackfile.IsManifest(src):
		m, err := opt.ReadManifest(src, env)
		if err != nil {
			return false, err
		}
		p.Content = m.Content
		p.open = append(p.open, m)
	case opt.From == "" && trackfile.Detect(src), opt.From == trackFile:
		r, err := trackfile.NewReader(src, env)
		if err != nil {
			return false, err
		}
		if r.Offset != nil {
			return false, imf.Place{File: src.Name}.
				Failf("the MXF header moves the events by %s s, which a track file cannot do", r.Offset.RatString()).
				Advise("convert this file first, which adds that to their times")
		}
		p.Content = trackfile.Content{Descriptor: r.Descriptor, Document: r.Document(), Resources: r.Resources}
	default:
		return false, nil
	}
	return true, nil
}

// ReadManifest reads a bmx manifest whose paths start in Folder, or else in Dir.
func (opt Options) ReadManifest(src imf.Source, env imf.Env) (*trackfile.Manifest, error) {
	if opt.Folder.FS != nil {
		return trackfile.ReadManifestFS(src, opt.Folder, env)
	}
	return trackfile.ReadManifest(src, opt.Dir, env)
}

// decide is [WrapOptions.Decide] for the document, which may be of another scheme.
func (p *Prepared) decide(ctx context.Context, opt WrapOptions, env imf.Env) (Decision, error) {
	_, simple := simplescheme.Detect(p.Document)
	isOtherScheme := len(p.Schemes) > 0 && !slices.Contains(p.Schemes, simplescheme.URI)
	if isOtherScheme && !simple && opt.From == "" {
		opt.noteUnused(p.Document, env)
		return Decision{}, nil
	}
	f, err := opt.Choose(p.Document)
	if err != nil {
		return Decision{}, err
	}
	return opt.Decide(ctx, p.Document, f, env)
}

func (p *Prepared) convert(ctx context.Context, to string, opt Options, env imf.Env) error {
	doc, err := Read(ctx, p.Document, opt, env)
	if err != nil {
		return err
	}
	p.Resources = append(p.Resources, doc.Resources...)
	doc.Resources = nil // or Write would report them as left behind
	converted, err := source.Spool(p.Document.Name, func(w io.Writer) error { return Write(ctx, w, doc, to, opt, env) })
	if err != nil {
		return err
	}
	p.Document = converted.Source
	p.open = append(p.open, converted)
	if !p.EditRate.Equal(doc.EditRate) {
		p.Duration = 0
	}
	p.EditRate = doc.EditRate
	p.MIMEType, p.Encoding = "", "" // wrapping detects those of the new document
	return nil
}
