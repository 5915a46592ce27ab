package imp

import (
	"sync"

	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// The types here state what SMPTE's schemas require of each list. They are made
// for the list's own namespace, so that a wrong one is a single fault.

// listGrammar checks the foreign elements that a list may hold, such as a signature.
var listGrammar = sync.OnceValue(xmldoc.NewGrammar)

// listVocabulary declares the elements that the lists share.
func listVocabulary(namespace string) *xmldoc.Vocabulary {
	v := xmldoc.NewVocabulary(namespace)
	v.Declare(xmldoc.Text(xmldoc.UUID), "Id", "IconId", "GroupId", "CPLId")
	v.Declare(xmldoc.UserText, "Annotation", "AnnotationText", "Creator", "Issuer", "OriginalFileName")
	v.Declare(xmldoc.Text(xmldoc.DateTime), "IssueDate")
	v.Declare(v.Holding("Asset+"), "AssetList")
	v.Declare(xmldoc.KeyInfo, "Signer")
	v.Declare(xmldoc.Signature, "Signature")
	return v
}

func assetMapType(namespace string) *xmldoc.Type {
	v := listVocabulary(namespace)
	v.Declare(v.Holding("Id", "AnnotationText?", "PackingList?", "ChunkList"), "Asset")
	v.Declare(v.Holding("Chunk+"), "ChunkList")
	v.Declare(v.Holding("Path", "VolumeIndex?", "Offset?", "Length?"), "Chunk")
	v.Declare(xmldoc.Text(xmldoc.Boolean), "PackingList")
	v.Declare(xmldoc.Text(xmldoc.URI), "Path")
	v.Declare(xmldoc.Text(xmldoc.Positive), "VolumeCount", "VolumeIndex", "Length")
	v.Declare(xmldoc.Text(xmldoc.NonNegative), "Offset")
	return v.Holding("Id", "AnnotationText?", "Creator", "VolumeCount", "IssueDate", "Issuer", "AssetList")
}

func packingListType(namespace string) *xmldoc.Type {
	asset := xmldoc.Form{"Id", "AnnotationText?", "Hash", "Size", "Type", "OriginalFileName?"}
	if namespace == pkl2016 {
		asset = append(asset, "HashAlgorithm")
	} else if namespace != pkl2007 {
		asset = append(asset, "HashAlgorithm?")
	}
	v := listVocabulary(namespace)
	v.Guests["Signature"] = xmldoc.SignatureNamespace
	v.Declare(v.Holding(asset...), "Asset")
	v.Declare(xmldoc.Text(xmldoc.Base64), "Hash")
	v.Declare(xmldoc.Text(xmldoc.Positive), "Size")
	v.Declare(xmldoc.Text(xmldoc.String), "Type")
	v.Declare(xmldoc.DigestMethod, "HashAlgorithm")
	return v.Holding("Id", "AnnotationText?", "IconId?", "IssueDate", "Issuer", "Creator", "GroupId?", "AssetList",
		"Signer?", "Signature?")
}

// sidecarMapType has Signature in the map's own namespace, unlike the others.
func sidecarMapType(namespace string) *xmldoc.Type {
	v := listVocabulary(namespace)
	properties := v.Holding("Annotation?", "IssueDate", "Issuer?", xmldoc.Foreign+"*")
	properties.Strict = true
	v.Declare(properties, "Properties")
	v.Declare(v.Holding("SidecarAsset+"), "SidecarAssetList")
	v.Declare(v.Holding("Id", "AssociatedCPLList"), "SidecarAsset")
	v.Declare(v.Holding("CPLId+"), "AssociatedCPLList")
	return v.Holding("Id", "Properties", "SidecarAssetList", "Signer?", "Signature?")
}
