namespace CyberInvest.Model;

/// <summary>
/// What a policy worked out earlier and goes on using. It travels with the
/// <see cref="Position"/>, so it must be immutable, compare by value, and be checkpointed with it.
/// </summary>
internal interface IPlan;
