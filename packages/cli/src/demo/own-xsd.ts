/** The demo's own message type. Weibel knows nothing of it but this XSD. */
export const LIFE_CHECK = { messageType: "9901", subMessageType: "000101" };

export const LIFE_CHECK_XSD = /* xml */ `<?xml version="1.0" encoding="UTF-8"?>
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" elementFormDefault="qualified"
    targetNamespace="http://example.ch/xmlns/demo-9901-000101/1" version="1.0">
  <xs:annotation>
    <xs:documentation xml:lang="de">Lebensbestätigung</xs:documentation>
    <xs:documentation xml:lang="fr">Certificat de vie</xs:documentation>
    <xs:documentation xml:lang="it">Certificato di esistenza in vita</xs:documentation>
    <xs:documentation xml:lang="en">Life certificate</xs:documentation>
  </xs:annotation>
  <xs:element name="message">
    <xs:complexType>
      <xs:sequence>
        <xs:element name="header">
          <xs:complexType>
            <xs:sequence>
              <xs:element name="senderId" type="xs:token"/>
              <xs:element name="recipientId" type="xs:token"/>
              <xs:element name="messageId" type="xs:token"/>
              <xs:element name="referenceMessageId" type="xs:token" minOccurs="0"/>
              <xs:element name="businessProcessId" type="xs:token"/>
              <xs:element name="messageType" type="xs:token" fixed="9901"/>
              <xs:element name="subMessageType" type="xs:token" fixed="000101"/>
              <xs:element name="messageDate" type="xs:dateTime"/>
              <xs:element name="action">
                <xs:simpleType>
                  <xs:restriction base="xs:token">
                    <xs:enumeration value="5"/>
                    <xs:enumeration value="6"/>
                  </xs:restriction>
                </xs:simpleType>
              </xs:element>
              <xs:element name="testDeliveryFlag" type="xs:boolean"/>
            </xs:sequence>
          </xs:complexType>
        </xs:element>
        <xs:element name="content">
          <xs:complexType>
            <xs:sequence>
              <xs:element name="insuredPerson">
                <xs:annotation>
                  <xs:documentation xml:lang="de">Versicherte Person</xs:documentation>
                  <xs:documentation xml:lang="fr">Personne assurée</xs:documentation>
                  <xs:documentation xml:lang="it">Persona assicurata</xs:documentation>
                  <xs:documentation xml:lang="en">Insured person</xs:documentation>
                </xs:annotation>
                <xs:complexType>
                  <xs:all>
                    <xs:element name="officialName" type="xs:token"/>
                    <xs:element name="firstName" type="xs:token"/>
                    <xs:element name="vn" type="xs:unsignedLong"/>
                  </xs:all>
                </xs:complexType>
              </xs:element>
              <xs:element name="aliveOn" type="xs:date" minOccurs="0">
                <xs:annotation>
                  <xs:documentation xml:lang="de">Am Leben am</xs:documentation>
                  <xs:documentation xml:lang="fr">En vie le</xs:documentation>
                  <xs:documentation xml:lang="it">In vita il</xs:documentation>
                  <xs:documentation xml:lang="en">Alive on</xs:documentation>
                </xs:annotation>
              </xs:element>
            </xs:sequence>
          </xs:complexType>
        </xs:element>
      </xs:sequence>
      <xs:attribute name="minorVersion" type="xs:integer" use="required"/>
    </xs:complexType>
  </xs:element>
</xs:schema>
`;
