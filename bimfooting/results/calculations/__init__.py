"""The working that the report prints, made only when a writer asks for it.

A resistance's working is the steps that its code recorded. A demand's is a closed form on the inputs, which is kept
only if it gives the figure that the analysis found; otherwise the figure is marked as coming from that analysis.
"""
