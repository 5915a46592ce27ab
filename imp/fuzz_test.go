package imp

import (
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

// FuzzPackage gives the three lists of a package any content. Whatever opens
// must stay inside its folder, and take a check and an edit.
func FuzzPackage(f *testing.F) {
	sample := snapshot(f, samplePackage)
	id := testkit.Must(imf.ParseID(sampleCPL))
	scm := testkit.Must(newSidecarMap([]Asset{{ID: id}}, []imf.ID{id}, credit{}, imf.Env{}).encode())
	f.Add(sample[assetMapName], sample["PKL.xml"], sample["CPL.xml"][:400])
	f.Add(sample[assetMapName], sample["PKL.xml"], string(scm))
	f.Add(sample[assetMapName], strings.Replace(sample["PKL.xml"], "</Issuer>", "é\xe9</Issuer>", 1),
		"<OutputProfileList/>")
	f.Add("<AssetMap><AssetList><Asset><Id/>"+
		"<ChunkList><Chunk><Path>../%2e</Path></Chunk></ChunkList></Asset></AssetList></AssetMap>",
		"<PackingList/>", "")
	f.Fuzz(func(t *testing.T, assetMap, pkl, asset string) {
		fsys := fstest.MapFS{
			assetMapName: {Data: []byte(assetMap)}, "PKL.xml": {Data: []byte(pkl)}, "CPL.xml": {Data: []byte(asset)},
		}
		for _, name := range []string{".", "PKL.xml", "CPL.xml"} {
			CheckFS(t.Context(), fsys, name, CheckOptions{}, imf.Env{})
		}
		p, err := OpenFS(fsys, ".", Options{}, imf.Env{})
		if err != nil {
			return
		}
		defer p.Close()
		for _, a := range p.Assets {
			if a.Path != "" && !fs.ValidPath(a.Path) {
				t.Errorf("the path %q leaves the package", a.Path)
			}
		}
		p.Sidecar(t.Context(), []Attachment{{Source: imf.NewSource("a", []byte("a")), AsIs: true}}, SidecarOptions{},
			Output{DryRun: true}, imf.Env{})

		d, _ := p.inv.assetMap.renewWithout(nil, imf.Env{})
		d.addMapEntries([]Asset{{ID: imf.ID{0xff, 1, 2, 3, 4}, Path: "new", Size: 1}})
		renewed, err := readAssetMap(imf.NewSource("renewed", testkit.Must(d.encode())), imf.Env{})
		if err != nil || len(renewed.entries) != len(p.inv.assetMap.entries)+1 {
			t.Errorf("the renewed ASSETMAP does not list one more asset (%v)", err)
		}
	})
}
