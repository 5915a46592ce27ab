package validate

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
	"github.com/imf-tev/imf-tev/trackfile"
)

// file checks an input that stands alone.
func (c *checker) file(src imf.Source) error {
	switch from := c.opt.Format.From; {
	case from == "" && cpl.Detect(src):
		c.report.Kind = "cpl"
		c.report.NotChecked = append(c.report.NotChecked, "the track files")
		return cmp.Or(c.noProfile(), c.noSchema(), cpl.Check(src, c.env))
	case from == "" && trackfile.IsManifest(src):
		c.report.Kind = "manifest"
		return cmp.Or(c.noProfile(), c.noSchema(), c.manifest(src))
	}
	f, err := c.opt.Format.Choose(src)
	if errors.Is(err, format.ErrUnknown) && c.opt.Schema != nil {
		c.report.Kind = "document"
		return cmp.Or(c.noProfile(), c.schema(src))
	}
	if err != nil {
		return err
	}
	c.report.Kind, c.opt.Format.From = f.Name, f.Name
	switch f.Name {
	case "xml", "json":
		_, err := simplescheme.Check(c.ctx, source.Watch(c.ctx, src, "checking", c.env), c.env)
		return cmp.Or(c.noProfile(), err, c.schema(src))
	case "trackfile":
		return cmp.Or(c.noProfile(), c.trackFile(src))
	case "tlx":
		return cmp.Or(tlx.Check(c.ctx, src, tlx.CheckOptions{Profile: c.opt.Profile}, c.env), c.schema(src))
	case "tlc-xml", "tlc-json":
		return cmp.Or(c.labels(src, tlc.Form(f.Name), false), c.schema(src))
	case "tlc-regxml", "tlc-klv":
		return cmp.Or(c.noSchema(), c.labels(src, tlc.Form(f.Name), true))
	case "mxf", "tlc", "tlc-mxf", "timecode", "dms1":
		return cmp.Or(c.noSchema(), c.mxf(source.WithContext(c.ctx, src), f.Name))
	}
	return cmp.Or(c.noProfile(), c.readable(src), c.schema(src))
}

func (c *checker) trackFile(src imf.Source) error {
	if err := trackfile.Check(c.ctx, src, c.env); err != nil || c.opt.Schema == nil {
		return err
	}
	r, err := trackfile.NewReader(src, imf.Env{})
	if err != nil {
		return err
	}
	return c.schema(r.Document())
}

// manifest checks that what a manifest names can be wrapped.
func (c *checker) manifest(src imf.Source) error {
	p, err := format.Prepare(c.ctx, src, format.WrapOptions{Options: c.opt.Format}, c.env)
	if err != nil {
		return err
	}
	defer p.Close()
	_, err = trackfile.Wrap(c.ctx, io.Discard, p.Content, trackfile.WrapOptions{NoHash: true}, c.env)
	return err
}

// mxf checks the structure of an MXF file, and then the labels in it.
func (c *checker) mxf(src imf.Source, name string) error {
	if mxf.Detect(src) {
		if err := mxf.Check(c.ctx, src, c.env); err != nil {
			return err
		}
		if c.report.Errors > 0 && !opens(src) {
			c.report.NotChecked = append(c.report.NotChecked, "everything after the damage")
			return nil
		}
		essence := "the essence"
		if _, err := trackfile.NewReader(src, imf.Env{}); errors.Is(err, trackfile.ErrTimedText) {
			essence += ", which is Timed Text and not Timed Events"
		}
		c.report.NotChecked = append(c.report.NotChecked, essence)
	}
	// The readers below would report the oddities of the structure again.
	seen, report := slices.Clone(c.report.tally), c.env.OnFinding
	c.env.OnFinding = func(f imf.Finding) {
		if !seen.HasKind(f.Code) {
			report(f)
		}
	}
	switch name {
	case "dms1":
		return cmp.Or(c.noProfile(), c.readable(src))
	case "timecode":
		tracks, err := tlc.ReadTimecode(src, tlc.Options{Package: c.opt.Format.Package}, c.env)
		if err != nil {
			return err
		}
		return tlc.CheckTracks(tracks, tlc.CheckOptions{Profile: c.opt.Profile}, c.env)
	}
	return c.labels(src, tlc.MXF, name == "mxf")
}

func opens(src imf.Source) bool {
	_, err := mxf.NewReader(src, imf.Env{})
	return err == nil
}

// labels checks the TLC tracks of src. If they are optional, a file without
// them passes unless a profile was asked for.
func (c *checker) labels(src imf.Source, form tlc.Form, optional bool) error {
	err := tlc.Check(c.ctx, src, form, tlc.CheckOptions{Profile: c.opt.Profile}, c.env)
	if optional && c.opt.Profile == "" && errors.Is(err, tlc.ErrNoTracks) {
		return nil
	}
	return err
}

// readable checks a format that no standard of ours governs by reading it.
func (c *checker) readable(src imf.Source) error {
	doc, err := format.Read(c.ctx, src, c.opt.Format, c.env)
	if err != nil {
		return err
	}
	return simplescheme.Write(io.Discard, doc, simplescheme.XML)
}
