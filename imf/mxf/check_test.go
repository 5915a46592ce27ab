package mxf

import (
	"slices"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func faultyFiles() map[*rule.Rule][]byte {
	good, metadata := goodFile(), encode(preface(50))
	editPack := func(i int, edit func(*PartitionPack)) []byte { return edited(func(p []part) { p[i].edit = edit }) }
	extraSet := func(items string) []byte {
		return fileWith(slices.Concat(metadata,
			packet(LookupClass("ContainerConstraintsSubDescriptor").Key, unhex(items))))
	}
	incomplete := preface(50)
	trackOf(incomplete).Delete("Origin")
	primerEnd := 20 + unsigned(string(metadata[17:20]))
	twice := slices.Concat(metadata[20:primerEnd], unhex("3c0a"), darkKey[:])
	twice[3]++ // the count
	return map[*rule.Rule][]byte{
		rule.MXFHeader:    good[1:],
		rule.MXFRunIn:     append([]byte("run-in"), good...),
		rule.MXFTruncated: good[:len(good)-ripSize-1],
		rule.MXFPacket: replace(good, 1, packet(essenceKey, []byte("essence")),
			append(essenceKey[:], "\x80essence..."...)),
		rule.MXFKey:               replace(good, 1, essenceKey[:], dataKind[:]),
		rule.MXFPartitionPack:     replace(good, 1, append(op1a[:], 0, 0, 0, 0), append(op1a[:], 0, 0, 0, 1)),
		rule.MXFPartitionOrder:    edited(func(p []part) { p[1].Kind, p[1].metadata = HeaderPartition, metadata }),
		rule.MXFPartitionOffset:   editPack(1, func(p *PartitionPack) { p.ThisPartition++ }),
		rule.MXFByteCount:         editPack(2, func(p *PartitionPack) { p.IndexByteCount-- }),
		rule.MXFRIP:               slices.Concat(good, make([]byte, 40)),
		rule.MXFIndex:             replace(good, 1, unhex("3f0a0013 00000001"), unhex("3f0a0013 00000002")),
		rule.MXFPreface:           fileWith(encode(component("Filler", 1, 1))),
		rule.MXFPrimer:            fileWith(metadata[primerEnd:]),
		rule.MXFTagAmbiguous:      fileWith(slices.Concat(packet(primerKey(), twice), metadata[primerEnd:])),
		rule.MXFTagUnlisted:       extraSet("0102 0010 00000000000000000000000000000000"),
		rule.MXFSet:               extraSet("3c0a 0010 00"),
		rule.MXFPropertyRepeated:  extraSet("4801 0004 00000001 4801 0004 00000002"),
		rule.MXFPropertyMissing:   fileWith(encode(incomplete)),
		rule.MXFValue:             extraSet("4801 0002 0001"),
		rule.MXFInstanceRepeated:  extraSet("3c0a 0010 " + "a0000000000000008000000000000002"),
		rule.MXFReferenceDangling: replaceID(good, 1, id(2), id(99)),
		rule.MXFReferenceShared:   replaceID(good, 1, id(2), id(3)),
		rule.MXFReferenceCycle:    replaceID(good, 1, id(2), id(4)),
	}
}

func TestFaults(t *testing.T) {
	faults := map[*rule.Rule]testkit.Fault{}
	for r, data := range faultyFiles() {
		faults[r] = func(t *testing.T, env imf.Env) {
			if err := Check(t.Context(), file(data), env); err != nil {
				t.Fatal(err)
			}
		}
	}
	testkit.Faults(t, rule.MXF, faults)
}

func TestLegalFilesHaveNoFindings(t *testing.T) {
	all := variants()
	for _, name := range []string{
		"plain", "no RIP", "fill anywhere", "other versions", "essence in the header", "open header",
		"open header, walk", "open header, in body",
	} {
		env, found := testkit.Env("")
		if err := Check(t.Context(), file(all[name]), env); err != nil || len(*found) > 0 {
			t.Errorf("%s: %v, %v", name, err, *found)
		}
	}
}

func TestBrokenReferencesLeaveATree(t *testing.T) {
	files := faultyFiles()
	for r, want := range map[*rule.Rule]int{
		rule.MXFReferenceDangling: 1, rule.MXFReferenceCycle: 1, rule.MXFReferenceShared: 2,
	} {
		sequence := trackOf(mustRead(t, file(files[r])).Preface).Child("TrackSegment")
		fillers := sequence.Children("ComponentObjects")
		if len(fillers) != want || (sequence.Require("ComponentObjects") == nil) != (want == 2) {
			t.Fatalf("%s: %d components", r.Code, len(fillers))
		}
		if last := fillers[want-1]; last.Get("ComponentLength").String() != "50" || want == 2 && last == fillers[0] {
			t.Errorf("%s: the last component is %v", r.Code, last)
		}
		encode(sequence)
	}
}

func TestCheckFindsJoinedFiles(t *testing.T) {
	var codes []string
	env := imf.Env{OnFinding: func(f imf.Finding) { codes = append(codes, f.Code) }}
	err := Check(t.Context(), file(append(goodFile(), goodFile()...)), env)
	if err != nil || len(codes) != 1 || codes[0] != rule.MXFPartitionOrder.Code {
		t.Errorf("got %v, %v", codes, err)
	}
}

func TestDamagedListOfReferencesIsAnError(t *testing.T) {
	var found rule.Tally
	data := replace(goodFile(), 1, unhex("19010018 00000001"), unhex("19010018 ffffffff"))
	err := Check(t.Context(), file(data), imf.Env{OnFinding: found.Count})
	if err != nil || !found.Has(rule.MXFReferenceDangling) {
		t.Errorf("got %v, %v", found, err)
	}
}

func TestCheckOfBareMetadata(t *testing.T) {
	good := encode(preface(1))
	for want, data := range map[string][]byte{
		"":                             good,
		rule.MXFTruncated.Code:         good[:len(good)-1],
		rule.MXFReferenceDangling.Code: replaceID(good, 1, id(3), id(99)),
	} {
		var codes string
		err := Check(t.Context(), file(data), imf.Env{OnFinding: func(f imf.Finding) { codes += f.Code }})
		if err != nil || codes != want {
			t.Errorf("got %q, %v; want %q", codes, err, want)
		}
	}
}
