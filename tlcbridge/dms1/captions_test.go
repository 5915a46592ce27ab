package dms1_test

import (
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/schemetest"
)

// The key is that of ST 380's table of properties.
func TestParticipantsOfCaptions(t *testing.T) {
	participants := mxf.PropertyByKey(klv.MustParseUL("060e2b34.01010101.06010104.03401304"))
	captions := set("CaptionsDescription").PutProperty(participants, refs(7))
	framework := titled("Production", "Film", "CaptionsDescriptionObjects", captions,
		"ParticipantObjects", set("Participant", "ParticipantID", uid(7), "RoleName", "Subtitler"))
	doc := mustConvert(t, file(t, pack("Material", 1, events("25/1", 0, segment(framework)))), "", imf.Env{})
	id := at(schemetest.Events(t, doc)[0].Fields, "set/CaptionsDescriptionObjects/CaptionsDescriptionParticipantSets")
	if got := at(object(doc, id), "name"); got != "Subtitler" {
		t.Errorf("%q leads to %q", id, got)
	}
}
