package cpl

import (
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// applicationCores gives the edition of the core constraints that each application
// builds on, the newest first.
var applicationCores = []struct{ application, core string }{
	{"http://www.smpte-ra.org/ns/2067-21/5ED", core2020},
	{"http://www.smpte-ra.org/ns/2067-21/2021", core2020},
	{"http://www.smpte-ra.org/ns/2067-21/2020", core2020},
	{"http://www.smpte-ra.org/ns/2067-50/2017", core2016},
	{"http://www.smpte-ra.org/schemas/2067-21/2016", core2016},
	{"http://www.smpte-ra.org/schemas/2067-21/2014", core2013},
}

// checkMainAudio finds a composition that lacks the main audio which its edition of
// the core constraints requires. Photon takes the edition from the application, and
// from the namespace of the Sequences only if it knows no application of the CPL.
func (r *reader) checkMainAudio() {
	picture := r.p.picture()
	hasAudio := slices.ContainsFunc(r.p.Tracks, func(t Track) bool { return t.Element.Name == "MainAudioSequence" })
	if hasAudio || picture == nil || r.hasTracklessSequence {
		return
	}
	const lacks = "the composition has no main audio track, which %s requires"
	application, core := r.application()
	namespace := picture.Element.Namespace
	switch {
	case requiresMainAudio(core):
		r.report(rule.CPLMainAudio.At(picture.Place, lacks, "the application "+application))
	case !requiresMainAudio(namespace):
	case application == "":
		r.report(rule.CPLMainAudio.At(picture.Place, lacks, namespace))
	default:
		r.report(rule.CPLMainAudioDisputed.At(picture.Place, lacks+" and the application %s does not",
			namespace, application))
	}
}

func requiresMainAudio(core string) bool { return core == core2013 || core == core2016 }

// application returns the newest known application that the CPL claims, and the
// namespace of its core constraints. Both are empty if there is none.
func (r *reader) application() (application, core string) {
	var claimed []string
	for _, el := range r.extensions() {
		if el.Tag == "ApplicationIdentification" {
			claimed = append(claimed, strings.Fields(xmldoc.Value(el))...)
		}
	}
	for _, known := range applicationCores {
		if slices.Contains(claimed, known.application) {
			return known.application, known.core
		}
	}
	return "", ""
}
