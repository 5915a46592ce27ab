package format

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
)

// WrapDocument writes a track file of events that are made in Go, with the
// document's ancillary resources. It is [PrepareDocument] and [trackfile.Wrap].
func WrapDocument(
	ctx context.Context, w io.Writer, doc *simplescheme.Document, opt WrapOptions, env imf.Env,
) (trackfile.Result, error) {
	p, err := PrepareDocument(ctx, doc, opt, env)
	if err != nil {
		return trackfile.Result{}, err
	}
	defer p.Close()
	return trackfile.Wrap(ctx, w, p.Content, trackfile.WrapOptions{NoValidate: opt.NoValidate}, env)
}

// PrepareDocument is like [Prepare] for events that are made in Go. The
// document's ancillary resources come with it. It is stored as XML unless opt.To
// is "json", and gets an id if it has none.
func PrepareDocument(ctx context.Context, doc *simplescheme.Document, opt WrapOptions, env imf.Env) (*Prepared, error) {
	named := *doc
	if named.ID == "" {
		named.ID = env.NewID().String()
	}
	form := simplescheme.XML
	if strings.EqualFold(opt.To, string(simplescheme.JSON)) {
		form = simplescheme.JSON
	}
	written, err := source.Spool("the document", func(w io.Writer) error {
		return simplescheme.Write(source.Writer(ctx, w), &named, form)
	})
	if err != nil {
		return nil, err
	}
	opt.Resources = slices.Concat(doc.Resources, opt.Resources)
	opt.Mend = opt.Mend || opt.Rate.Valid() // we made these bytes, so they may be rewritten at Rate
	p, err := Prepare(ctx, written.Source, opt, env)
	if err != nil {
		written.Close()
		return nil, err
	}
	p.open = append(p.open, written)
	return p, nil
}
