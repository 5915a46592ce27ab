package trackfile

import (
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/product"
)

// The standard leaves these numbers free. They are those of bmx, the writer
// that receivers are likeliest to have tested with.
const (
	essenceSID     = 10
	indexSID       = 11
	firstStreamSID = 12
	dataTrackID    = 3001
)

// newPreface builds the header metadata around a descriptor.
func newPreface(h Header, descriptor *mxf.Set, env imf.Env) *mxf.Set {
	now := mxf.Time(env.Now())
	newPackage := func(class string, uid mxf.UMID, track *mxf.Set) *mxf.Set {
		return mxf.NewSet(class).
			Put("PackageID", mxf.PackageID(uid)).
			Put("CreationTime", now).
			Put("PackageLastModified", now).
			Put("PackageTracks", mxf.Refs(track))
	}
	fileUID := mxf.NewUMID(h.ID)
	fileInstance := mxf.UUID(env.NewID())
	materialUID := mxf.NewUMID(env.NewID())
	materialTrack := newTrack(h.Descriptor, 0, fileUID, dataTrackID)
	fileTrack := newTrack(h.Descriptor, trackNumber(essenceKey), mxf.UMID{}, 0)
	material := newPackage("MaterialPackage", materialUID, materialTrack)
	file := newPackage("SourcePackage", fileUID, fileTrack).
		Put("InstanceID", fileInstance).
		Put("EssenceDescription", mxf.Refs(descriptor))
	essence := mxf.NewSet("EssenceData").
		Put("LinkedPackageID", mxf.PackageID(fileUID)).
		Put("IndexStreamID", mxf.Int(indexSID)).
		Put("EssenceStreamID", mxf.Int(essenceSID))
	storage := mxf.NewSet("ContentStorage").
		Put("Packages", mxf.Refs(material, file)).
		Put("EssenceDataObjects", mxf.Refs(essence))
	return mxf.NewSet("Preface").
		Put("FileLastModified", now).
		Put("FormatVersion", mxf.Text("1.3")).
		Put("OperationalPattern", mxf.Label(op1a)).
		Put("EssenceContainers", mxf.List(mxf.Label(containerLabel))).
		Put("DescriptiveSchemes", mxf.List()).
		Put("IdentificationList", mxf.Refs(product.Identification(now, env))).
		Put("ContentStorageObject", mxf.Refs(storage)).
		Put("PrimaryPackage", fileInstance)
}

// newTrack returns a data track that plays a track of another package. A zero
// source ends the chain.
func newTrack(d Descriptor, number int64, source mxf.UMID, sourceTrack int64) *mxf.Set {
	component := func(class string) *mxf.Set {
		return mxf.NewSet(class).
			Put("ComponentDataDefinition", mxf.Label(dataDefinition)).
			Put("ComponentLength", mxf.Int(d.Duration))
	}
	clip := component("SourceClip").
		Put("StartPosition", mxf.Int(0)).
		Put("SourcePackageID", mxf.PackageID(source)).
		Put("SourceTrackID", mxf.Int(sourceTrack))
	return mxf.NewSet("TimelineTrack").
		Put("TrackName", mxf.Text("D1")).
		Put("TrackID", mxf.Int(dataTrackID)).
		Put("EssenceTrackNumber", mxf.Int(number)).
		Put("EditRate", mxf.Rational(d.EditRate)).
		Put("Origin", mxf.Int(0)).
		Put("TrackSegment", mxf.Refs(component("Sequence").Put("ComponentObjects", mxf.Refs(clip))))
}

func newDescriptor(h Header) *mxf.Set {
	descriptor := mxf.NewSet(descriptorClass)
	if len(h.Resources) > 0 {
		subs := make([]*mxf.Set, len(h.Resources))
		for i, res := range h.Resources {
			subs[i] = mxf.NewSet(subDescriptorClass).
				Put(propResourceID, mxf.Text(res.ID)).
				Put(propResourceMIME, mxf.Text(res.MIMEType)).
				Put(propStreamID, mxf.Int(int64(firstStreamSID+i)))
		}
		descriptor.Put("SubDescriptors", mxf.Refs(subs...))
	}
	return descriptor.
		Put("ContainerFormat", mxf.Label(containerLabel)).
		Put("SampleRate", mxf.Rational(h.EditRate)).
		Put("TextMIMEType", mxf.Text(h.MIMEType)).
		Put("TextCharacterEncoding", mxf.Text(h.Encoding)).
		Put("EventSchemeURIs", mxf.Text(strings.Join(h.Schemes, " "))).
		Put("LinkedTrackID", mxf.Int(dataTrackID)).
		Put("EssenceLength", mxf.Int(h.Duration))
}
