namespace CyberInvest.Events;

/// <summary>Which number comes first in a date such as 03/05/2024.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
}
