package imp

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp/internal/flatten"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
)

func (k *conformer) carrySidecars() error {
	k.carriedSidecars = map[imf.ID]bool{}
	for _, c := range k.carried.ofKind(CarrierSidecar) {
		if err := k.checkSidecarName(c); err != nil {
			return err
		}
		if err := k.carrySidecar(c); err != nil {
			return err
		}
	}
	if len(k.leftBehind) == 0 {
		k.noteOtherSidecars()
	}
	return nil
}

// checkSidecarName refuses to give the new cut two sidecars of one name. A file
// cannot be replaced under its own name, and a sidecar has no other identity.
func (k *conformer) checkSidecarName(c carrier) error {
	for _, present := range k.p.sidecarsOf(k.source.ID) {
		staysTied := k.playlist == nil || (k.out.InPlace && present.inv == k.p.inv)
		if staysTied && strings.EqualFold(path.Base(present.Path), path.Base(c.sidecar.Path)) {
			return present.inv.place(present.Path).Failf("the new cut already has a sidecar with the name of %s", c).
				Advise("take it out with remove, or carry something else with %s", imf.OptionTrack)
		}
	}
	return nil
}

func (k *conformer) carrySidecar(c carrier) error {
	input := &flatten.Input{Place: c.place()}
	content, err := c.sidecar.scan(k.ctx, input.Add, k.env)
	if err != nil {
		return err
	}
	input.Doc = content.doc
	before, err := flatten.Document(k.ctx, k.old, input, flatten.Options{}, onlyRule(rule.EventsNotPlayed, k.env))
	if err != nil {
		return err
	}
	report := k.newReport(c)
	if err := k.reportEvents(&report, before, c.place()); err != nil {
		return err
	}
	opt := flatten.Options{Cut: tlcbridge.Cut}
	after, err := flatten.Recut(k.ctx, k.cut, k.aligned.Matches, input, opt, onlyRule(rule.EventsFinerRate, k.env))
	if err != nil {
		return err
	}
	k.carriedSidecars[c.ID] = true
	for _, other := range content.uses {
		k.carriedSidecars[other.ID] = true
	}
	if err := dropUnusedResources(after); err != nil {
		return err
	}
	if err := k.attachDocument(after, path.Base(c.sidecar.Path), string(content.form)); err != nil {
		return err
	}
	written := k.attached[len(k.attached)-1] // the document comes after its images
	report.Track = written.ID
	report.Name = stem(written.Path)
	report.Empty = k.newPicture()
	k.reports = append(k.reports, report)
	return nil
}

// dropUnusedResources takes out the files that no event refers to any more, so that
// the stills of a scene that was cut are not delivered.
func dropUnusedResources(doc *simplescheme.Document) error {
	if len(doc.Resources) == 0 {
		return nil
	}
	ids := flatten.References{}
	for _, r := range doc.Resources {
		ids[r.ID] = r.ID
	}
	used, err := ids.UsedBy(doc)
	doc.Resources = slices.DeleteFunc(doc.Resources, func(r imf.Resource) bool { return !used[r.ID] })
	return err
}

// noteOtherSidecars names the sidecars of the old cut that were not carried.
func (k *conformer) noteOtherSidecars() {
	others := filter(k.from.sidecarsOf(k.old.ID), func(f *sidecarFile) bool { return !k.carriedSidecars[f.ID] })
	if len(others) == 0 {
		return
	}
	names := text.List(others, 10, ", ", func(f *sidecarFile) string { return fmt.Sprintf("%.80q", f.Path) })
	k.env.Report(rule.ConformOtherSidecars.At(k.carried.place(),
		"these sidecars hold no events that can be re-cut, and stay with the old cut: %s", names))
}
