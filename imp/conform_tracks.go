package imp

import (
	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/trackfile"
)

// carryTracks re-cuts the Timed Events tracks, brings their files along, and reports on each.
func (k *conformer) carryTracks() error {
	opt := cpl.ConformOptions{Empty: k.wrapEmpty, Inserts: k.opt.Inserts}
	before := map[imf.ID]carrier{}
	for _, c := range k.carried.ofKind(CarrierTrack) {
		opt.Tracks = append(opt.Tracks, c.ID)
		before[c.ID] = c
	}
	if len(opt.Tracks) == 0 {
		return nil
	}
	if _, err := k.cut.Conform(k.old, opt, k.env); err != nil {
		return err
	}
	for i := range k.cut.Tracks {
		t := &k.cut.Tracks[i]
		c, wasCarried := before[t.ID]
		if !wasCarried {
			continue
		}
		if err := k.bringFiles(t); err != nil {
			return err
		}
		report, err := k.trackReport(c, t)
		if err != nil {
			return err
		}
		k.reports = append(k.reports, report)
		k.recordTrack(t, "")
	}
	return nil
}

// bringFiles copies the files that the package lacks, since the receiver of the new
// cut may never have had the old one.
func (k *conformer) bringFiles(t *cpl.Track) error {
	for _, id := range t.TrackFiles() {
		holder := holderOf(id, k.from, k.p)
		if holder == nil || k.p.holds(id) {
			continue
		}
		if err := k.carryTrackFile(holder, id); err != nil {
			return err
		}
	}
	return nil
}

func (k *conformer) wrapEmpty(d trackfile.Descriptor) (cpl.TrackFile, error) {
	file, err := k.emptyFile(d, k.opt.Empty)
	k.emptyFiles[file.ID] = true
	return file, err
}
