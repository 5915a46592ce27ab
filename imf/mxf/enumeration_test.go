package mxf_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
)

// The names are those of the SMPTE Types register.
func TestEnumerationsInRegXML(t *testing.T) {
	for _, c := range []struct {
		class, property string
		value           int64
		want            string
	}{
		{"CDCIDescriptor", "ColorSiting", 1, "HorizontalMidpoint"},
		{"CDCIDescriptor", "SignalStandard", 7, "SignalStandard_SMPTE428_1"},
		{"RGBADescriptor", "ScanningDirection", 2, "ScanningDirection_LeftToRightBottomToTop"},
		{"SoundDescriptor", "ElectrospatialFormulation", 4, "ElectroSpatialFormulation_StereophonicMode"},
	} {
		var b bytes.Buffer
		err := mxf.WriteRegXML(&b, mxf.NewSet(c.class).Put(c.property, mxf.Int(c.value)))
		if err != nil || !strings.Contains(b.String(), ">"+c.want+"<") {
			t.Errorf("want %s: %v\n%s", c.want, err, &b)
		}
	}
}

func TestFormerNameOfAMemberIsRead(t *testing.T) {
	src := imf.NewSource("in.xml", []byte("<CDCIDescriptor><ColorSiting>Averaging</ColorSiting></CDCIDescriptor>"))
	s, err := mxf.ReadRegXML(src, imf.Env{})
	if n, _ := s.Get("ColorSiting").Int(); err != nil || n != 1 {
		t.Errorf("got %d; %v", n, err)
	}
}
