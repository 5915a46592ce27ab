package trackfile

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// Check reports to env every fault of a track file: in its MXF structure, against
// ST 2067-206 and the rules for all IMF track files, in a Simple Scheme
// document, and between the descriptor and the payloads. It returns an error
// only if it could not do its work.
func Check(ctx context.Context, src imf.Source, env imf.Env) error {
	src = source.WithMemo(source.WithContext(ctx, src))
	watched := &watchedReader{data: src.Data}
	src = source.Through(src, watched)
	err := mxf.Check(ctx, src, env)
	if err == nil {
		err = checkTimedEvents(ctx, src, env)
	}
	if err == nil && watched.err != nil {
		return source.Explain(src.Name, watched.err)
	}
	return err
}

// A watchedReader remembers a failed read, so that it is not mistaken for damage to the file.
type watchedReader struct {
	data io.ReaderAt
	err  error
}

func (w *watchedReader) ReadAt(p []byte, off int64) (int, error) {
	n, err := w.data.ReadAt(p, off)
	if err != nil && err != io.EOF {
		w.err = err
	}
	return n, err
}

// checkTimedEvents stops quietly at damage, which mxf.Check has reported.
func checkTimedEvents(ctx context.Context, src imf.Source, env imf.Env) error {
	f, err := openFile(src, imf.Env{})
	// mxf.Check has reported a file that is not MXF, unless it is bare header metadata.
	reported := errors.Is(err, mxf.ErrNotMXF) && !mxf.DetectMetadata(src)
	if errors.Is(err, ErrNotTimedEvents) && !reported {
		env.Report(rule.TrackNotTimedEvents.For(err))
	}
	if err != nil {
		return nil
	}
	f.report = env.Report
	f.reportFatal = env.Report
	r := f.describe()
	f.checkHeader()
	f.checkDescriptor(r)
	f.partitions, err = f.Partitions()
	if err != nil {
		return nil
	}
	if err := f.findPayloads(r); err != nil {
		return err
	}
	if err := f.checkLayout(r.Descriptor.EditRate); err != nil {
		return err
	}
	return f.checkPayloads(ctx, r, env)
}

func (f *file) checkDescriptor(r *Reader) {
	d := f.descriptor
	at := d.Place()
	f.requiredText(d, "SampleRate")
	if got := getLabel(d, "ContainerFormat"); !got.Matches(containerLabel) {
		f.report(rule.TrackContainerLabel.At(at, "the descriptor's essence container is %s, not %s",
			got, containerLabel))
	}
	if coding := d.Get("DataEssenceCoding"); coding.Exists() {
		f.report(rule.TrackDataEssenceCoding.At(at, "the descriptor has the DataEssenceCoding %s", coding))
	}
	if uris := d.Get("EventSchemeURIs").String(); uris != strings.Join(r.Descriptor.Schemes, " ") {
		f.report(rule.TrackSchemeSyntax.At(at, "the schemes %.200q are not separated by single spaces", uris))
	}
	r.Descriptor.checkValues(at, f.report)

	seen := map[string]bool{}
	owned := map[*mxf.Set]bool{}
	for i, sub := range f.subDescriptors() {
		owned[sub] = true
		res := r.Resources[i]
		if res.ID != "" && res.MIMEType != "" { // else reported as missing
			checkResource(res, seen, sub.Place(), f.report)
		}
	}
	for _, s := range f.Sets {
		if s.Is(subDescriptorClass) && !owned[s] && f.otherDescriptors == 0 {
			f.report(rule.TrackStreamUndescribed.At(s.Place(),
				"the descriptor does not refer to the sub-descriptor of %s",
				resourceLabel(s.Get(propResourceID).String())))
		}
	}
}

func (f *file) checkPayloads(ctx context.Context, r *Reader, env imf.Env) error {
	for i, sub := range f.subDescriptors() {
		if res := r.Resources[i]; res.Open != nil {
			head, err := resourceHead(res)
			if err != nil {
				return err
			}
			checkResourceType(res, head, sub.Place(), f.report)
		}
	}
	if r.document.Data == nil {
		return nil
	}
	p := &payload{src: r.document}
	var missingImages rule.Tally
	if p.mayHaveImages() {
		p.eachEvent = checkImages(r, &missingImages)
	}
	if err := p.examine(ctx, r.Descriptor, env); err != nil {
		return err
	}
	if p.simple != nil && p.simple.Valid {
		missingImages.Report(env)
	}
	return p.check(ctx, r.Descriptor, f.descriptor.Place(), f.report)
}

// checkImages returns a function that notes a marker whose image is none of the
// resources. Other schemes do not say which of their values are references.
func checkImages(r *Reader, missing *rule.Tally) func(simplescheme.Event) {
	held := map[string]bool{}
	for _, res := range r.Resources {
		held[res.ID] = true
	}
	return func(e simplescheme.Event) {
		m, _ := markers.FromFields(e.Fields)
		if m.Image != "" && !held[m.Image] {
			missing.Add(rule.TrackImageMissing, imf.Place{File: r.document.Name},
				"the image %.200q of event %.100q is not in the track file", m.Image, e.ID)
		}
	}
}

// mayHaveImages searches the bytes for what a marker with an image must have. If it
// reports false, as for most documents, the check need not build the events.
func (p *payload) mayHaveImages() bool {
	if _, isSimple := simplescheme.Detect(p.src); !isSimple {
		return false
	}
	encoding, _, err := text.Sniff(p.src)
	if err != nil || encoding.Name != "UTF-8" {
		return true
	}
	found, err := text.ContainsAll(p.src.Reader(), markers.URI, "image")
	return found || err != nil // the parser reports a failed read
}
