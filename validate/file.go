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
	"github.com/imf-tev/imf-tev/trackfile"
)

// checkFile checks one input without its neighbours. If an option does not apply to
// it, the other checks still run, and the refusal is the error.
func (c *checker) checkFile(src imf.Source) error {
	if c.opt.Package.Delivery {
		return imf.Failf("a delivery is a whole package, not one file").Advise("name its folder")
	}
	src = source.WithMemo(src)
	byContent := c.opt.Format.From == ""
	switch {
	case byContent && cpl.Detect(src):
		c.report.Kind = "cpl"
		c.report.NotChecked = append(c.report.NotChecked, "the track files")
		if isSigned(src) {
			c.noteSignatures(1)
		}
		return cmp.Or(c.refuseProfile(), c.refuseSchema(), cpl.Check(src, c.env))
	case byContent && trackfile.IsManifest(src):
		c.report.Kind = "manifest"
		return cmp.Or(c.refuseProfile(), c.refuseSchema(), c.checkManifest(src))
	}
	f, err := c.opt.Format.Choose(src)
	if errors.Is(err, format.ErrUnknown) && c.opt.Schema != nil {
		c.report.Kind = "document"
		return cmp.Or(c.refuseProfile(), c.checkSchema(src))
	}
	if err != nil {
		return err
	}
	c.report.Kind = f.Name
	var profileErr error
	if !f.HasProfiles() {
		profileErr = c.refuseProfile()
	}
	switch {
	case f.IsTrackFile():
		return cmp.Or(profileErr, c.checkTrackFile(f, src))
	case f.IsMXF():
		return cmp.Or(c.refuseSchema(), profileErr, c.checkMXF(f, source.WithContext(c.ctx, src)))
	}
	return cmp.Or(profileErr, c.checkContent(f, src), c.checkSchema(src))
}

// checkContent checks src by the rules of its format.
func (c *checker) checkContent(f format.Format, src imf.Source) error {
	return f.Check(c.ctx, src, format.CheckOptions{Options: c.opt.Format, Profile: c.opt.Profile}, c.env)
}

func (c *checker) checkTrackFile(f format.Format, src imf.Source) error {
	if err := c.checkContent(f, src); err != nil || c.opt.Schema == nil {
		return err
	}
	r, err := trackfile.NewReader(src, imf.Env{})
	if err != nil {
		return err
	}
	return c.checkSchema(r.Document())
}

// checkManifest checks that what a manifest names can be wrapped.
func (c *checker) checkManifest(src imf.Source) error {
	p, err := format.Prepare(c.ctx, src, format.WrapOptions{Options: c.opt.Format}, c.env)
	if err != nil {
		return err
	}
	defer p.Close()
	_, err = trackfile.Wrap(c.ctx, io.Discard, p.Content, trackfile.WrapOptions{NoHash: true}, c.env)
	return err
}

// checkMXF checks the structure of an MXF file, and then the labels in it.
func (c *checker) checkMXF(f format.Format, src imf.Source) error {
	if mxf.Detect(src) {
		if err := mxf.Check(c.ctx, src, c.env); err != nil {
			return err
		}
		if c.report.Errors > 0 && !hasReadableHeader(src) {
			c.report.NotChecked = append(c.report.NotChecked, "everything after the damage")
			return nil
		}
		essence := "the essence"
		if trackfile.DetectTimedText(src) {
			essence += ", which is Timed Text and not Timed Events"
		}
		c.report.NotChecked = append(c.report.NotChecked, essence)
	}
	// Reading the labels would report faults of the structure a second time.
	seen := slices.Clone(c.report.tally)
	report := c.env.OnFinding
	c.env.OnFinding = func(found imf.Finding) {
		if !seen.HasKind(found.Code) {
			report(found)
		}
	}
	return c.checkContent(f, src)
}

func hasReadableHeader(src imf.Source) bool {
	_, err := mxf.NewReader(src, imf.Env{})
	return err == nil
}
