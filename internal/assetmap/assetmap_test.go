package assetmap

import (
	"testing"
	"testing/fstest"

	"github.com/imf-tev/imf-tev/imf"
)

const listsCPL = "<AssetMap><AssetList><Asset><ChunkList>" +
	"<Chunk><Path> ./xml/cpl/A&amp;B.xml </Path></Chunk>" +
	"</ChunkList></Asset></AssetList></AssetMap>"

func seenFromBelow(content []byte) []*Map {
	files := fstest.MapFS{"p/ASSETMAP.xml": {Data: content}, "p/xml/cpl/A&B.xml": {}}
	return Around(imf.Folder{FS: files, Dir: "p/xml/cpl", Name: "s3://bucket/p/xml/cpl"})
}

func TestAround(t *testing.T) {
	utf16 := []byte{0xff, 0xfe}
	for _, c := range []byte(listsCPL) {
		utf16 = append(utf16, c, 0)
	}
	for _, content := range [][]byte{[]byte(listsCPL), utf16} {
		maps := seenFromBelow(content)
		if len(maps) != 1 {
			t.Fatalf("got %v", maps)
		}
		m := maps[0]
		if m.Up != "../.." || m.Down != "xml/cpl" || m.Label != "s3://bucket/p/ASSETMAP.xml" {
			t.Errorf("got %+v", m)
		}
		if !m.Lists("A&B.xml") || m.Lists("B.xml") {
			t.Errorf("it lists %v", m.paths)
		}
	}
}

func FuzzAround(f *testing.F) {
	f.Add([]byte(listsCPL))
	f.Fuzz(func(t *testing.T, content []byte) {
		if maps := seenFromBelow(content); len(maps) != 1 || maps[0].Err != nil {
			t.Errorf("got %+v", maps)
		}
	})
}
