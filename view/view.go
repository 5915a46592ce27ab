// Package view writes one self-contained HTML page that shows events on their
// timeline. The page loads nothing and runs nothing that an input holds. It has
// no date and no new id, so the same input gives the same bytes.
package view

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
	"github.com/imf-tev/imf-tev/validate"
)

// DefaultImageBudget keeps a page small enough to mail.
const DefaultImageBudget = 8 << 20

// Options adjust [Package] and [Input].
type Options struct {
	// Format says how an input is read. Of a package, only Rate and Start count.
	Format format.Options
	// Report is the verdict to show at the top. Without one, the page says that
	// nothing was validated.
	Report *validate.Report
	// ImageBudget is how many bytes of images the page may hold: 0 means
	// [DefaultImageBudget], and less than 0 none. The page names those left out.
	ImageBudget int64
}

// Package writes the page of the composition that [imp.Package.CPL] returns. A
// track or sidecar whose events cannot be read gets a lane that says why, and a finding.
// After an error, part of the page may have been written.
func Package(ctx context.Context, w io.Writer, p *imp.Package, opt Options, env imf.Env) error {
	pg := newPage(ctx, w, opt, env)
	playlist, err := p.CPL(pg.env)
	if err != nil {
		return err
	}
	pg.Title = cmp.Or(playlist.Title, "Untitled composition")
	pg.Composition = playlist
	pg.PackageID = p.ID
	pg.Files = filesOf(p, playlist)
	opt.Format.Timeline = playlist.Timeline()
	if err := pg.begin(opt.Format, &simplescheme.Document{}); err != nil {
		return err
	}
	lanes := map[imf.ID]*lane{}
	for _, t := range playlist.Tracks {
		lanes[t.ID] = pg.newLane()
		lanes[t.ID].place = t.Place
	}
	for _, c := range p.Carriers(playlist) {
		l := lanes[c.ID]
		if c.Kind == imp.CarrierSidecar {
			l = pg.newLane()
			l.place = imf.Place{File: c.Path}
			l.Sidecar = &sidecar{c.Name, filepath.Base(c.Path)}
		}
		doc, err := p.Events(ctx, imp.EventsOptions{Track: c.ID.String(), Pairs: true, Playlist: playlist}, pg.env)
		if err == nil {
			err = l.fill(simplescheme.Rescale(doc, opt.Format.Rate, pg.env))
		}
		if fatal := pg.err(); fatal != nil {
			return fatal
		}
		if err != nil {
			l.fail(l.place, err)
		}
	}
	pg.addSources(p, playlist)
	return pg.end()
}

// filesOf returns the path of each track file that an open package has. The path is
// "" if that package is not p itself.
func filesOf(p *imp.Package, playlist *cpl.Playlist) map[imf.ID]string {
	files := map[imf.ID]string{}
	for _, id := range playlist.TrackFiles() {
		if p.Has(id) {
			files[id] = ""
		}
	}
	for _, a := range p.Assets {
		if _, used := files[a.ID]; used && a.Present {
			files[a.ID] = a.Path
		}
	}
	return files
}

// Input writes the page of a track file, or of anything else that [format.Read]
// takes. After an error, part of the page may have been written.
func Input(ctx context.Context, w io.Writer, src imf.Source, opt Options, env imf.Env) error {
	// A conversion makes up an id for a document that has none. It means nothing to
	// the reader, so it is made recognisable and left out of the page.
	var madeUpID imf.ID
	env.IDs = func() imf.ID { return madeUpID }
	src = source.WithMemo(src)
	pg := newPage(ctx, w, opt, env)
	f, err := opt.Format.Choose(src)
	if err != nil {
		return err
	}
	doc, err := format.Read(ctx, src, opt.Format, pg.env)
	if err != nil {
		return err
	}
	pg.Title = filepath.Base(src.Name)
	pg.Format = f.Name
	if doc.ID != madeUpID.String() {
		pg.DocumentID = doc.ID
	}
	if r, err := trackfile.NewReader(src, imf.Env{}); err == nil {
		pg.TrackFileID = r.ID
	}
	opt.Format.From = f.Name // so that a list is labelled as it was read
	if err := pg.begin(opt.Format, doc); err != nil {
		return err
	}
	l := pg.newLane()
	err = l.fill(doc)
	if errors.Is(err, errFull) {
		l.fail(imf.Place{File: src.Name}, err)
	} else if err != nil {
		return err
	}
	return pg.end()
}
