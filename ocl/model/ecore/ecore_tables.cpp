#include "ocl/model/ecore/ecore_tables.h"

namespace lazuli::model {
namespace {

using enum EcoreFeature::Shape;

constexpr std::string_view text = "java.lang.String";
constexpr std::string_view big_integer = "java.math.BigInteger";

// clang-format off
constexpr EcoreDataType data_types[] = {
    {"EBigDecimal", "java.math.BigDecimal"}, {"EBigInteger", big_integer}, {"EString", text},
    {"EBoolean", "boolean"}, {"EBooleanObject", "java.lang.Boolean"},
    {"EByte", "byte"}, {"EByteObject", "java.lang.Byte"}, {"EByteArray", "byte[]"},
    {"EChar", "char"}, {"ECharacterObject", "java.lang.Character"},
    {"EDouble", "double"}, {"EDoubleObject", "java.lang.Double"},
    {"EFloat", "float"}, {"EFloatObject", "java.lang.Float"},
    {"EInt", "int"}, {"EIntegerObject", "java.lang.Integer"},
    {"ELong", "long"}, {"ELongObject", "java.lang.Long"},
    {"EShort", "short"}, {"EShortObject", "java.lang.Short"},
    {"EDate", "java.util.Date"}, {"EJavaClass", "java.lang.Class"}, {"EJavaObject", "java.lang.Object"},
    {"EMap", "java.util.Map"}, {"EInvocationTargetException", "java.lang.reflect.InvocationTargetException"},
    {"EDiagnosticChain", "org.eclipse.emf.common.util.DiagnosticChain"},
    {"EEList", "org.eclipse.emf.common.util.EList"},
    {"EEnumerator", "org.eclipse.emf.common.util.Enumerator"},
    {"ETreeIterator", "org.eclipse.emf.common.util.TreeIterator"},
    {"EFeatureMap", "org.eclipse.emf.ecore.util.FeatureMap"},
    {"EFeatureMapEntry", "org.eclipse.emf.ecore.util.FeatureMap$Entry"},
    {"EResource", "org.eclipse.emf.ecore.resource.Resource"},
    {"EResourceSet", "org.eclipse.emf.ecore.resource.ResourceSet"},
};

constexpr EcoreDataType xml_types[] = {
    {"Boolean", "boolean"}, {"BooleanObject", "java.lang.Boolean"},
    {"Byte", "byte"}, {"ByteObject", "java.lang.Byte"}, {"Short", "short"}, {"ShortObject", "java.lang.Short"},
    {"Int", "int"}, {"IntObject", "java.lang.Integer"}, {"Long", "long"}, {"LongObject", "java.lang.Long"},
    {"UnsignedByte", "short"}, {"UnsignedByteObject", "java.lang.Short"},
    {"UnsignedShort", "int"}, {"UnsignedShortObject", "java.lang.Integer"},
    {"UnsignedInt", "long"}, {"UnsignedIntObject", "java.lang.Long"}, {"UnsignedLong", big_integer},
    {"Integer", big_integer}, {"NegativeInteger", big_integer}, {"NonNegativeInteger", big_integer},
    {"NonPositiveInteger", big_integer}, {"PositiveInteger", big_integer}, {"Decimal", "java.math.BigDecimal"},
    {"Double", "double"}, {"DoubleObject", "java.lang.Double"}, {"Float", "float"}, {"FloatObject", "java.lang.Float"},
    {"AnySimpleType", "java.lang.Object"}, {"AnyURI", text}, {"Base64Binary", text}, {"HexBinary", text},
    {"Date", text}, {"DateTime", text}, {"Duration", text}, {"Time", text},
    {"GDay", text}, {"GMonth", text}, {"GMonthDay", text}, {"GYear", text}, {"GYearMonth", text},
    {"ENTITY", text}, {"ENTITIES", text}, {"ENTITIESBase", text}, {"ID", text}, {"IDREF", text}, {"IDREFS", text},
    {"IDREFSBase", text}, {"NMTOKEN", text}, {"NMTOKENS", text}, {"NMTOKENSBase", text}, {"NOTATION", text},
    {"Language", text}, {"Name", text}, {"NCName", text}, {"QName", text},
    {"NormalizedString", text}, {"String", text}, {"Token", text},
};
// clang-format on

constexpr EcoreClass classes[] = {
    {"EObject"},
    {"EModelElement", "EObject", true},
    {"EAnnotation", "EModelElement"},
    {"EFactory", "EModelElement"},
    {"ENamedElement", "EModelElement", true},
    {"EPackage", "ENamedElement"},
    {"EClassifier", "ENamedElement", true},
    {"EClass", "EClassifier"},
    {"EDataType", "EClassifier"},
    {"EEnum", "EDataType"},
    {"EEnumLiteral", "ENamedElement"},
    {"ETypedElement", "ENamedElement", true},
    {"EStructuralFeature", "ETypedElement", true},
    {"EAttribute", "EStructuralFeature"},
    {"EReference", "EStructuralFeature"},
    {"EOperation", "ETypedElement"},
    {"EParameter", "ETypedElement"},
    {"ETypeParameter", "ENamedElement"},
    {"EGenericType", "EObject"},
    {"EStringToStringMapEntry", "EObject"},
};

constexpr EcoreFeature features[] = {
    {"EModelElement", "eAnnotations", "EAnnotation", OwnsMany},
    {"EAnnotation", "source", "EString"},
    {"EAnnotation", "details", "EStringToStringMapEntry", OwnsMany},
    {"EAnnotation", "eModelElement", "EModelElement", Container, "", "eAnnotations"},
    {"EAnnotation", "contents", "EObject", OwnsMany},
    {"EAnnotation", "references", "EObject", Many},
    {"EStringToStringMapEntry", "key", "EString"},
    {"EStringToStringMapEntry", "value", "EString"},
    {"EFactory", "ePackage", "EPackage"},
    {"ENamedElement", "name", "EString"},

    {"EPackage", "nsURI", "EString"},
    {"EPackage", "nsPrefix", "EString"},
    {"EPackage", "eFactoryInstance", "EFactory"},
    {"EPackage", "eClassifiers", "EClassifier", OwnsMany},
    {"EPackage", "eSubpackages", "EPackage", OwnsMany},
    {"EPackage", "eSuperPackage", "EPackage", Container, "", "eSubpackages"},

    {"EClassifier", "instanceClassName", "EString"},
    {"EClassifier", "instanceClass", "EJavaClass"},
    {"EClassifier", "defaultValue", "EJavaObject"},
    {"EClassifier", "instanceTypeName", "EString"},
    {"EClassifier", "ePackage", "EPackage", Container, "", "eClassifiers"},
    {"EClassifier", "eTypeParameters", "ETypeParameter", OwnsMany},

    {"EClass", "abstract", "EBoolean"},
    {"EClass", "interface", "EBoolean"},
    {"EClass", "eSuperTypes", "EClass", Many},
    {"EClass", "eOperations", "EOperation", OwnsMany},
    {"EClass", "eAllAttributes", "EAttribute", Many,
     "eAllStructuralFeatures->selectByKind(ecore::EAttribute)"},
    {"EClass", "eAllReferences", "EReference", Many,
     "eAllStructuralFeatures->selectByKind(ecore::EReference)"},
    {"EClass", "eReferences", "EReference", Many, "eStructuralFeatures->selectByKind(ecore::EReference)"},
    {"EClass", "eAttributes", "EAttribute", Many, "eStructuralFeatures->selectByKind(ecore::EAttribute)"},
    {"EClass", "eAllContainments", "EReference", Many, "eAllReferences->select(containment)"},
    {"EClass", "eAllOperations", "EOperation", Many,
     "eAllSuperTypes->append(self).eOperations->asOrderedSet()"},
    {"EClass", "eAllStructuralFeatures", "EStructuralFeature", Many,
     "eAllSuperTypes->append(self).eStructuralFeatures->asOrderedSet()"},
    {"EClass", "eAllSuperTypes", "EClass", Many,
     "eSuperTypes->collect(s | s.eAllSuperTypes->append(s))->asOrderedSet()"},
    {"EClass", "eIDAttribute", "EAttribute", One,
     "let ids = eAllAttributes->select(iD) in if ids->isEmpty() then null else ids->first() endif"},
    {"EClass", "eStructuralFeatures", "EStructuralFeature", OwnsMany},
    {"EClass", "eGenericSuperTypes", "EGenericType", OwnsMany},
    {"EClass", "eAllGenericSuperTypes", "EGenericType", Many,
     "eAllSuperTypes->append(self).eGenericSuperTypes->asOrderedSet()"},

    {"EDataType", "serializable", "EBoolean", One, "", "true"},
    {"EEnum", "eLiterals", "EEnumLiteral", OwnsMany},
    {"EEnumLiteral", "value", "EInt"},
    {"EEnumLiteral", "instance", "EEnumerator"},
    {"EEnumLiteral", "literal", "EString"},
    {"EEnumLiteral", "eEnum", "EEnum", Container, "", "eLiterals"},

    {"ETypedElement", "ordered", "EBoolean", One, "", "true"},
    {"ETypedElement", "unique", "EBoolean", One, "", "true"},
    {"ETypedElement", "lowerBound", "EInt"},
    {"ETypedElement", "upperBound", "EInt", One, "", "1"},
    {"ETypedElement", "many", "EBoolean", One, "upperBound > 1 or upperBound = -1"},
    {"ETypedElement", "required", "EBoolean", One, "lowerBound >= 1"},
    {"ETypedElement", "eType", "EClassifier"},
    {"ETypedElement", "eGenericType", "EGenericType", OwnsOne},

    {"EStructuralFeature", "changeable", "EBoolean", One, "", "true"},
    {"EStructuralFeature", "volatile", "EBoolean"},
    {"EStructuralFeature", "transient", "EBoolean"},
    {"EStructuralFeature", "defaultValueLiteral", "EString"},
    {"EStructuralFeature", "defaultValue", "EJavaObject"},
    {"EStructuralFeature", "unsettable", "EBoolean"},
    {"EStructuralFeature", "derived", "EBoolean"},
    {"EStructuralFeature", "eContainingClass", "EClass", Container, "", "eStructuralFeatures"},

    {"EAttribute", "iD", "EBoolean"},
    {"EAttribute", "eAttributeType", "EDataType", One,
     "if eType = null then null else eType.oclAsType(ecore::EDataType) endif"},

    {"EReference", "containment", "EBoolean"},
    {"EReference", "container", "EBoolean", One, "eOpposite <> null and eOpposite.containment"},
    {"EReference", "resolveProxies", "EBoolean", One, "", "true"},
    {"EReference", "eOpposite", "EReference"},
    {"EReference", "eReferenceType", "EClass", One,
     "if eType = null then null else eType.oclAsType(ecore::EClass) endif"},
    {"EReference", "eKeys", "EAttribute", Many},

    {"EOperation", "eContainingClass", "EClass", Container, "", "eOperations"},
    {"EOperation", "eTypeParameters", "ETypeParameter", OwnsMany},
    {"EOperation", "eParameters", "EParameter", OwnsMany},
    {"EOperation", "eExceptions", "EClassifier", Many},
    {"EOperation", "eGenericExceptions", "EGenericType", OwnsMany},
    {"EParameter", "eOperation", "EOperation", Container, "", "eParameters"},

    {"ETypeParameter", "eBounds", "EGenericType", OwnsMany},
    {"EGenericType", "eUpperBound", "EGenericType", OwnsOne},
    {"EGenericType", "eTypeArguments", "EGenericType", OwnsMany},
    {"EGenericType", "eRawType", "EClassifier"},
    {"EGenericType", "eLowerBound", "EGenericType", OwnsOne},
    {"EGenericType", "eTypeParameter", "ETypeParameter"},
    {"EGenericType", "eClassifier", "EClassifier"},
};

constexpr EcoreOperation operations[] = {
    {"EObject", "eClass", "", "", "ecore::EClass", "oclEClass().oclAsType(ecore::EClass)"},
    {"EObject", "eContainer", "", "", "ecore::EObject",
     "if oclContainer() = null then null else oclContainer().oclAsType(ecore::EObject) endif"},
    {"EObject", "eContents", "", "", "OrderedSet(ecore::EObject)",
     "oclContents()->selectByKind(ecore::EObject)->asOrderedSet()"},
    {"EObject", "eAllContents", "", "", "OrderedSet(ecore::EObject)",
     "eContents()->collect(c | c.eAllContents()->prepend(c))->asOrderedSet()"},
    {"EModelElement", "getEAnnotation", "wanted", "String", "ecore::EAnnotation",
     "let found = eAnnotations->select(source = wanted) in if found->isEmpty() then null else found->first() "
     "endif"},
    {"EPackage", "getEClassifier", "wanted", "String", "ecore::EClassifier",
     "let found = eClassifiers->select(name = wanted) in if found->isEmpty() then null else found->first() "
     "endif"},
    {"EClass", "getEStructuralFeature", "wanted", "String", "ecore::EStructuralFeature",
     "let found = eAllStructuralFeatures->select(name = wanted) in "
     "if found->isEmpty() then null else found->first() endif"},
    {"EClass", "isSuperTypeOf", "other", "ecore::EClass", "Boolean",
     "other = self or other.eAllSuperTypes->includes(self)"},
};

}  // namespace

std::span<const EcoreDataType> ecore_data_types() { return data_types; }
std::span<const EcoreDataType> xml_data_types() { return xml_types; }
std::span<const EcoreClass> ecore_classes() { return classes; }
std::span<const EcoreFeature> ecore_features() { return features; }
std::span<const EcoreOperation> ecore_operations() { return operations; }

}  // namespace lazuli::model
