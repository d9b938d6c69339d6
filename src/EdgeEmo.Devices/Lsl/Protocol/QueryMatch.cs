using System.Xml;
using System.Xml.Linq;
using System.Xml.XPath;
using EdgeEmo.Core;

namespace EdgeEmo.Devices.Lsl.Protocol;

/// <summary>Decides whether a query asks for one stream.</summary>
internal sealed class QueryMatch(LslInfo info)
{
    /// <summary>Enough to read a description of 64 channels many times over.</summary>
    private const int MaxSteps = 50_000;

    private readonly XDocument _description = new(LslInfoXml.ToElement(info, isFull: true));

    public bool Matches(string predicate)
    {
        if (predicate.Length == 0)
        {
            return true;
        }

        try
        {
            // Even reading changes the document inside.
            lock (_description)
            {
                var navigator = new MeteredNavigator(_description.CreateNavigator(), new Meter());
                return navigator.Evaluate($"boolean(/info[{predicate}])") is true;
            }
        }
        catch (Exception fault) when (fault is XPathException or XmlException or ArgumentException)
        {
            throw new InputException($"The query {Names.Quote(predicate)} is not XPath.", fault);
        }
    }

    private sealed class Meter
    {
        private int _steps;

        public T Charge<T>(T result, int steps = 1)
        {
            _steps += steps;
            return _steps <= MaxSteps ? result : throw new InputException("The query takes too many steps.");
        }
    }

    /// <summary>A short query with nested predicates could run for years, so every move is counted.</summary>
    private sealed class MeteredNavigator(XPathNavigator place, Meter meter) : XPathNavigator
    {
        public override string BaseURI => place.BaseURI;

        public override bool IsEmptyElement => place.IsEmptyElement;

        public override string LocalName => place.LocalName;

        public override string Name => place.Name;

        public override string NamespaceURI => place.NamespaceURI;

        public override XmlNameTable NameTable => place.NameTable;

        public override XPathNodeType NodeType => place.NodeType;

        public override string Prefix => place.Prefix;

        public override string Value
        {
            get
            {
                var text = place.Value;
                return meter.Charge(text, 1 + text.Length);
            }
        }

        private XPathNavigator Place => place;

        public override XPathNavigator Clone() => meter.Charge(new MeteredNavigator(place.Clone(), meter));

        public override bool IsSamePosition(XPathNavigator other) =>
            other is MeteredNavigator metered && place.IsSamePosition(metered.Place);

        public override bool MoveTo(XPathNavigator other) =>
            meter.Charge(other is MeteredNavigator metered && place.MoveTo(metered.Place));

        public override bool MoveToFirstChild() => meter.Charge(place.MoveToFirstChild());

        public override bool MoveToNext() => meter.Charge(place.MoveToNext());

        public override bool MoveToPrevious() => meter.Charge(place.MoveToPrevious());

        public override bool MoveToParent() => meter.Charge(place.MoveToParent());

        // Our descriptions have no attributes, ids or namespaces.
        public override bool MoveToFirstAttribute() => false;

        public override bool MoveToNextAttribute() => false;

        public override bool MoveToId(string id) => false;

        public override bool MoveToFirstNamespace(XPathNamespaceScope namespaceScope) => false;

        public override bool MoveToNextNamespace(XPathNamespaceScope namespaceScope) => false;
    }
}
